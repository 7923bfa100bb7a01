"""Each command as one Python call. Heavy imports stay inside the calls."""
