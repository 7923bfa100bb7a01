"""The live page for a workshop, on Solara. Only `piracema dashboard` imports it."""
