"""`assess lengths`: growth and mortality."""
