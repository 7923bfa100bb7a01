"""The river, the fish, and what fishing takes of them."""
