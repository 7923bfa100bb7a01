"""What the runs say: comparisons, decisions, sensitivity and search."""
