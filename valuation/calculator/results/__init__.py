"""What the result pages show, each part worked out from a `Calculation`."""
