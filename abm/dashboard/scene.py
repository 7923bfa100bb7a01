"""A frame as SVG: the river's map and the charts beside it. Matplotlib is too slow to animate."""

from importlib.resources import files
from typing import Any

import jinja2
import numpy as np
from matplotlib.ticker import MaxNLocator

from abm.dashboard.watched import Frame, date
from abm.dashboard.wording import with_pool_named
from abm.model.output.reference_points import true_points
from abm.numerals import number
from abm.report import style
from abm.report.layout import layout
from abm.report.policy.place_figures import USES
from abm.rules.state import STEPS
from abm.translation import month_name, numeral, say

WIDTH, HEIGHT = 640, 420  # of the map, in pixels
PLOT_WIDTH, PLOT_HEIGHT = 270, 96
_ALONE, _AMONG_LAKES = (50, 132), (22, 42)  # half the river's width at low water and at the peak
_BANK, _LAND = (
    46,
    118,
)  # from the river's middle to the land that ponds lie on; and that land's depth
_LEAST_LABELLED = 60  # the room that a name needs
_MOST_FISH = 240
_TEMPLATE = jinja2.Template(
    files(__package__).joinpath("scene.html.jinja").read_text(encoding="utf-8"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
)


def scene(frame: Frame) -> str:
    year, month = date(frame.steps)
    return _TEMPLATE.render(
        frame=frame,
        year=year,
        month=month_name(month),
        say=say,
        numeral=numeral,
        species_name=with_pool_named,
        style=style,
        number=number,
        width=WIDTH,
        height=HEIGHT,
        plot_width=PLOT_WIDTH,
        plot_height=PLOT_HEIGHT,
        **_map(frame),
        **_charts(frame),
    )


def _middle(x: Any) -> Any:
    return HEIGHT / 2 + 12 * np.sin(x / 82 + 2.2)


def _points(x: Any, y: Any) -> str:
    return " ".join(f"{across:.1f},{down:.1f}" for across, down in zip(x, y, strict=True))


def _water(half_width: float, channel: float) -> str:
    x = np.linspace(0, WIDTH, 81)
    bays = (half_width - channel) * 0.14  # the flood's edge is more ragged than the channel's
    upper = _middle(x) - half_width - bays * (1 + np.sin(x / 27))
    lower = _middle(x) + half_width + bays * (1 + np.cos(x / 33))
    return _points([*x, *x[::-1]], [*upper, *lower[::-1]])


def _places(frame: Frame, height: float) -> list[dict[str, Any]]:
    """Each ground's middle and its half sizes. Those off the main river are drawn as ponds."""
    network = frame.scenario.network
    across, up, width, main = layout(network)
    x = across * WIDTH
    y = np.where(up, HEIGHT / 2 - np.sign(up) * _BANK - up * _LAND, _middle(x))
    room = min(WIDTH * width.min() * 0.46, _LAND * 0.48 * abs(up[up != 0]).min(initial=1))
    size = np.sqrt(network.share / network.share[up != 0].max(initial=1e-9)).clip(0.5, 1)
    found = []
    for g, name in enumerate(network.names):
        cut_off = frame.steps > 0 and frame.level < network.sill[g]
        radius = room * size[g] * (0.72 if cut_off else 0.85 + 0.15 * min(height, 1))
        if not network.named:
            name = say("Ground {number}", number=g + 1) if g else say("By the town")
        found.append(
            {
                "name": name, "x": x[g], "y": y[g], "kg": frame.biomass[g], "pond": g not in main,
                "rx": width[g] * WIDTH / 2 if g in main else radius, "ry": radius,
                "to": (x[network.parent[g]], y[network.parent[g]]), "cut_off": cut_off,
                "dry": frame.steps > 0 and frame.level < network.mouth[g],
                "use": USES.get(frame.uses[g]),
            }
        )  # fmt: skip
    return found


def _map(frame: Frame) -> dict[str, Any]:
    river = frame.scenario.river
    height = 0.5 if river.shape == "flat" else (frame.level - river.low) / (river.peak - river.low)
    places = _places(frame, height)
    ponds = any(place["pond"] for place in places)
    channel, floodplain = _AMONG_LAKES if ponds else _ALONE
    half_width = channel + (floodplain - channel) * min(max(height, -0.25), 1.15)

    def spot(ground: int, serial: int, ashore: bool = False) -> str:
        """A fixed place for each serial number, spread evenly by Roberts's R2 sequence."""
        place, along, across = places[ground], serial * 0.754878 % 1, serial * 0.569840 % 1
        if place["pond"]:
            reach = place["rx"] * (1.1 if ashore else 0.85 * across**0.5)
            x, y = (
                place["x"] + reach * np.cos(2 * np.pi * along),
                place["y"] + reach * np.sin(2 * np.pi * along),
            )
        else:
            x = place["x"] + 0.86 * (2 * along - 1) * place["rx"]
            bank = _middle(x) - floodplain - 14 if ponds else HEIGHT - 9
            y = bank - 16 * across if ashore else _middle(x) + (2 * across - 1) * (half_width - 9)
        return f"{x:.0f} {y:.0f}"

    fish_kg = frame.scenario.stock.capacity / _MOST_FISH
    schools = np.diff(np.round(np.cumsum([0, *frame.biomass]) / fish_kg)).astype(int)
    return {
        "water": _water(half_width, channel),
        "channel": _water(min(half_width, channel), channel),
        "floodplain": _water(floodplain, channel),
        "places": places,
        "ponds": ponds,
        "bank": floodplain + 22,
        "uses": list(dict.fromkeys(place["use"] for place in places if place["use"])),
        "labelled": min(2 * place["rx"] for place in places if not place["pond"])
        >= _LEAST_LABELLED,
        "fish_kg": float(f"{fish_kg:.2g}"),
        "fish": [spot(g, 500 + 37 * g + i) for g, size in enumerate(schools) for i in range(size)],
        "boats": [(b.doing, spot(b.ground, b.number, b.doing == "home")) for b in frame.boats],
        "patrols": [spot(ground, 900 + i) for i, ground in enumerate(frame.patrols)],
    }


def _charts(frame: Frame) -> dict[str, Any]:
    years = next((span for span in (2, 5, 10, 20) if frame.steps <= span * STEPS), 30)
    bmsy, curves = true_points(frame.scenario).truth.bmsy, true_points(frame.scenario).species
    stock = np.array(frame.history["biomass"])

    def by_month(name: str) -> Any:
        steps = np.array(frame.history[name][1:])
        return np.add.reduceat(steps, np.arange(0, len(steps), 4)) if len(steps) else steps

    def chart(title: str, now: float, top: float, areas: dict[str, Any]) -> dict[str, Any]:
        top = MaxNLocator(4, steps=[1, 2, 5, 10]).tick_values(0, top or 1)[-1]
        shapes = {}
        for colour, values in areas.items():
            if values is stock:
                x, y = np.arange(len(values)), values
            else:  # a bar for each month
                x, y = np.repeat(np.arange(len(values) + 1) * 4, 2)[1:-1], np.repeat(values, 2)
            x = np.array([0, *x, max(x, default=0)]) / (years * STEPS) * PLOT_WIDTH
            shapes[colour] = _points(x, (1 - np.array([0, *y, 0]) / top) * PLOT_HEIGHT)
        return {"title": title, "now": now, "top": top, "shapes": shapes}

    catch, illegal, seized = map(by_month, ("catch", "illegal_catch", "seized"))
    january = (date(frame.steps)[0] - 1) * 12
    return {
        "years": years,
        "bmsy": bmsy,
        "species": {
            name: kg / max(curve.truth.bmsy, 1e-300)
            for (name, kg), curve in zip(frame.species.items(), curves, strict=False)
        },
        "charts": {
            "stock": chart(
                say("Stock, kg"), stock[-1], max(stock.max(), bmsy * 1.1), {style.GREEN: stock}
            ),
            "catch": chart(
                say("Catch, kg a month"),
                catch[january:].sum(),
                catch.max(initial=0),
                {style.BLUE: catch, style.ORANGE: illegal},
            ),
            "seized": chart(
                say("Seized, kg a month"),
                seized[january:].sum(),
                seized.max(initial=0),
                {style.RED: seized},
            ),
        },
    }
