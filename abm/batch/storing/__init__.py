"""Keeping runs on disk, so that stopped work goes on and finished work opens."""
