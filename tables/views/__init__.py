"""The pages under /tables/."""
