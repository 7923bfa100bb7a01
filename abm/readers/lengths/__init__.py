"""Samples of fish lengths."""
