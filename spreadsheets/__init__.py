"""Turns a file as people save it into typed columns, and writes files that read back unchanged."""
