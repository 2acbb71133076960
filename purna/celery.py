"""The entry point for workers: `celery --app purna worker`."""

import os
from typing import Any

from celery import Celery, signals

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "purna.settings")

app = Celery("purna")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()


@signals.setup_logging.connect
def keep_logging_settings(**kwargs: Any) -> None:
    """Celery replaces Django's logging with its own unless this signal has a receiver."""
