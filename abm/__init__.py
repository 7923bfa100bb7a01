"""Piracema: an agent-based simulator of flood-pulse river fisheries."""

__version__ = "0.1.0"
