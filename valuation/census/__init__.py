"""Censuses, their participants and their import."""
