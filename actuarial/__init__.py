"""The mathematics of a pension valuation."""
