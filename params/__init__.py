"""Fisheries, policies and data that ship with Piracema."""
