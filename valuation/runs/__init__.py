"""Valuation runs: frozen inputs, work by part, and stored results."""
