"""Depletion experiments."""
