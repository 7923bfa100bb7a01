"""A Bayesian surplus-production fit, with error in the stock and in its indices."""
