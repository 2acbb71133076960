"""What an actuary makes of a valuation's totals. docs/analyses.md has the formulas. None of this is public."""
