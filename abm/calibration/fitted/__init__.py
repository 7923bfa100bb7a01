"""A fitted fishery: the stock with its catches forced, then the fleet, once for each draw."""
