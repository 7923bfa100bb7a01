"""The law, who holds which rights under it, and how it is enforced."""
