"""Settings, addresses, the Celery app and the `purna` command."""
