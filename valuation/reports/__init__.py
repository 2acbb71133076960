"""Funding, accounting, movement and the printed reports of a run."""
