"""The Mesa model, the step's schedule, and results."""
