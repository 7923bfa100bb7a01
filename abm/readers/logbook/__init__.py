"""Logbooks of catch and effort."""
