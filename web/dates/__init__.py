"""Dates are written day first in both languages. Django finds these by FORMAT_MODULE_PATH."""
