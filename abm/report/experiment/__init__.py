"""What a batch, a sensitivity study or a policy search has to show."""
