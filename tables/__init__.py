"""Stored rate tables and their import."""
