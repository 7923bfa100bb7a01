"""`assess dynamic`: the biomass-dynamic model."""
