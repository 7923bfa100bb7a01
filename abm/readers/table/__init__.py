"""From a grid to its columns and its shape. Every reader goes through here."""
