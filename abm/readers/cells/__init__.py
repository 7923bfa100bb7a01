"""From cells to names, numbers, dates and units."""
