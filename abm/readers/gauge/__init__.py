"""River gauges."""
