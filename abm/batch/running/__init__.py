"""What to run, and running it on this machine's cores or on a cluster."""
