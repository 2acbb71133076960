"""Turns a file as people save it into typed columns."""
