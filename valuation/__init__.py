"""Plans, censuses, runs, their reports and the calculator."""
