"""What a run leaves: tables, scores, reference points and warnings."""
