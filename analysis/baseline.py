"""The benchmark's yardstick: a simpler fishery in plain Mesa, written to be quick.

It has a Python object for each fisher, with the same kinds of decision as Piracema's: ground,
whether to go, whether to break the closed season; and learning from a friend and from patrols.
"""

import math

import mesa

GROUNDS, TRIP_DAYS, PRICE, TRIP_COST, FINE = 4, 7.0, 12.0, 140.0, 700.0


class PlainFisher(mesa.Agent):
    model: "PlainFishery"

    def __init__(self, model: "PlainFishery") -> None:
        super().__init__(model)
        self.skill = self.random.lognormvariate(0, 0.1)
        self.unease = self.random.lognormvariate(3, 1)
        self.home = self.favourite = self.ground = self.unique_id % GROUNDS
        self.belief, self.risk, self.cheating_seen = 3.0, 0.05, 0.0
        self.days = self.wealth = 0.0
        self.cheats = False
        self.friends: list[PlainFisher] = []

    def decide(self) -> None:
        model = self.model
        whim = model.draw()
        self.ground = int(whim * 20 * GROUNDS) if whim < 0.05 else self.favourite
        revenue = PRICE * TRIP_DAYS * self.skill * self.belief * model.season
        gain = revenue - TRIP_COST - 10 * abs(self.ground - self.home)
        if model.closed:
            gain -= self.risk * (FINE + revenue) + self.unease * (1 - self.cheating_seen / 2)
        goes = gain > 10 * model.draw()
        self.days, self.cheats = (TRIP_DAYS if goes else 0.0), goes and model.closed
        model.effort[self.ground] += self.skill * self.days

    def land(self) -> None:
        model, friend = self.model, self.friends[self.model.steps % 6]
        rate = model.rates[self.ground]
        if self.days:
            catch = rate * self.skill * self.days
            stopped = self.ground == model.beat and model.draw() < 0.2
            self.wealth += (-FINE if stopped and self.cheats else PRICE * catch) - TRIP_COST
            self.risk += 0.05 * (stopped - self.risk)
            model.catch += catch
            model.illegal_catch += catch * self.cheats
        seen = rate / model.season
        if self.ground == self.favourite or seen > self.belief:
            self.favourite, self.belief = self.ground, (self.belief + seen) / 2
        elif friend.belief > self.belief:
            self.favourite = friend.favourite
        if model.closed:
            self.cheating_seen += 0.05 * (friend.cheats - self.cheating_seen)


class PlainFishery(mesa.Model):
    def __init__(self, count: int, seed: int = 1) -> None:
        super().__init__(rng=seed)
        self.draw = self.random.random
        self.capacity = 1500.0 * count / GROUNDS
        self.stocks = [0.5 * self.capacity] * GROUNDS
        fleet = [PlainFisher(self) for _ in range(count)]
        for fisher in fleet:
            fisher.friends = self.random.choices(fleet, k=6)
        self.datacollector = mesa.DataCollector({"catch": "catch", "illegal": "illegal_catch"})

    def step(self) -> None:
        week = self.steps % 48
        flood = math.sin(2 * math.pi * (week - 11) / 48)
        self.season, self.closed = 1 - 0.3 * flood, not 10 <= week < 42
        self.effort, self.catch, self.illegal_catch = [0.0] * GROUNDS, 0.0, 0.0
        self.agents.shuffle_do("decide")
        self.beat = self.random.randrange(GROUNDS)
        q = 4.26 * self.season / self.capacity
        self.rates = [
            -stock * math.expm1(-q * effort) / effort if effort else q * stock
            for stock, effort in zip(self.stocks, self.effort, strict=True)
        ]
        for g, rate in enumerate(self.rates):
            left = self.stocks[g] - rate * self.effort[g]
            self.stocks[g] = left * (1 + 0.74 / 48 * (1 + 0.6 * flood) * (1 - left / self.capacity))
        self.agents.do("land")
        self.datacollector.collect(self)
