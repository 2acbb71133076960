"""Long work, kept in the database and done by Celery workers."""
