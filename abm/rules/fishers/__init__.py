"""What fishers decide, learn and earn."""
