"""Users' files into clean tables."""
