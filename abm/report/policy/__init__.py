"""What a run or a comparison of policies has to show."""
