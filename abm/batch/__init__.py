"""Many runs: comparisons, and how they are spread over cores."""
