"""The public one-person calculator and the published studies."""
