"""Waking the workers. A message says only that there is work, so it may be lost or delivered twice."""

import logging
import time

from celery import current_app
from django.conf import settings
from django.db import transaction
from django.dispatch import Signal
from kombu import Connection
from kombu.exceptions import OperationalError
from redis import Redis, RedisError

from jobs.models import Job, State

logger = logging.getLogger(__name__)

TASK = "jobs.work"
PAUSE_SECONDS = 2
BROKER_ERRORS = (OperationalError, RedisError, OSError)

# Sent in place of a message when JOBS_IN_PROCESS is set.
work_in_process = Signal()
_paused_until = 0.0


def wake_after_commit(count: int = 1) -> None:
    transaction.on_commit(lambda: wake(count))


def wake(count: int) -> None:
    """Never fails, and waits for an absent broker only once: `wake_for_waiting_jobs` makes up for what isn't sent."""
    global _paused_until
    if settings.JOBS_IN_PROCESS:
        work_in_process.send(None)
    elif count > 0 and time.monotonic() >= _paused_until:
        try:
            with _impatient_connection() as connection:
                for _ in range(count):
                    current_app.send_task(TASK, connection=connection, retry=False, ignore_result=True)
        except BROKER_ERRORS:
            _paused_until = time.monotonic() + PAUSE_SECONDS
            logger.warning("The broker is down. Jobs will wait in the database until it is back.")


def wake_for_waiting_jobs() -> None:
    """See that there are as many messages as queued jobs."""
    waiting = Job.objects.filter(state=State.QUEUED).count()
    if waiting and (messages := queue_length()) is not None:
        wake(waiting - messages)


def queue_length() -> int | None:
    """None if the broker is down."""
    try:
        with Redis.from_url(settings.REDIS_URL, retry=None, **settings.REDIS_TIMEOUTS) as client:
            return client.llen(settings.CELERY_TASK_DEFAULT_QUEUE)
    except RedisError:
        return None


def a_worker_answers(seconds: float = 2) -> bool:
    try:
        with _impatient_connection() as connection:
            return bool(current_app.control.ping(connection=connection, limit=1, timeout=seconds))
    except BROKER_ERRORS:
        return False


def _impatient_connection() -> Connection:
    return current_app.connection_for_write(transport_options={"max_retries": 0})
