"""A user's own behaviour, as Mesa's agents or as a `Fleet`, and how a run takes it in."""
