"""Every write to analyses and reports."""
