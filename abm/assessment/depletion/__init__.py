"""`assess depletion`: a closed population, from its falling catch rate."""
