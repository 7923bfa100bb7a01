"""`assess production`: equilibrium surplus production."""
