"""`assess state-space`: a Bayesian surplus-production fit, with error in growth and in the index."""
