"""Experiments that ship with Piracema."""
