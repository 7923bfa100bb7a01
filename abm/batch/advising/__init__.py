"""Designing a rule, its level and its enforcement."""
