"""Plans, their benefits and assumption sets."""
