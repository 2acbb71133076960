"""Faults of a real deployment, done to real processes while they import a census and run a valuation."""
