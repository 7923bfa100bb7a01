"""Validated parameters, policies, and the files that hold them."""
