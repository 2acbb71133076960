"""Real processes for tests: Purna itself, and private PostgreSQL and Redis servers. All listen on loopback only."""
