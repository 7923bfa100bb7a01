"""From a logbook to a fishery file. It sits above the model, since it solves by simulating."""
