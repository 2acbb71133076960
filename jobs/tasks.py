"""Where jobs meet Celery: one task, and a sweep that every worker runs."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from celery import Task, bootsteps, current_app, shared_task, signals
from celery.exceptions import WorkerLostError
from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection
from django.db.backends.signals import connection_created
from django.dispatch import receiver
from django.utils.crypto import get_random_string

from jobs import broker, recovery, worker
from jobs.models import Job

logger = logging.getLogger(__name__)


@shared_task(name=broker.TASK, bind=True)
def work(task: Task) -> None:
    # A message can arrive twice, so its id alone would not tell two attempts apart.
    if job := worker.claim_next(f"{task.request.id}/{get_random_string(12)}"):
        worker.work_on(job)


@signals.task_failure.connect
def release_job_of_dead_child(task_id: str, exception: BaseException, **signal: Any) -> None:
    """A worker sees its child die, so there is no need to wait for the heartbeats to be missed."""
    if isinstance(exception, WorkerLostError):
        with _in_main_process():
            recovery.release_lost(Job.objects.filter(claim__startswith=f"{task_id}/"))


@receiver(connection_created)
def drop_locks_of_dead_hosts(connection: Any, **signal: Any) -> None:
    """PostgreSQL would keep the transaction of a host that has died, and its locks on a run, for two hours."""
    if connection.vendor == "postgresql":
        connection.connection.execute(
            "SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3"
        )


def sweep() -> None:
    with _in_main_process():
        recovery.release_silent()
        broker.wake_for_waiting_jobs()


class Sweeper(bootsteps.StartStopStep):
    """Sweeps on the worker's own timer, which runs even while every child is busy. No scheduler is needed."""

    requires = ("celery.worker.consumer.tasks:Tasks",)
    entry: Any = None

    def start(self, consumer: Any) -> None:
        self.entry = consumer.timer.call_repeatedly(settings.JOBS_HEARTBEAT_SECONDS, sweep)

    def stop(self, consumer: Any) -> None:
        if self.entry:
            self.entry.cancel()


current_app.steps["consumer"].add(Sweeper)


@contextmanager
def _in_main_process() -> Iterator[None]:
    """The worker's main process must outlive the database, and hand no connection to the children that it forks."""
    try:
        yield
    except DatabaseError:
        logger.warning("The database is down. Jobs will be recovered when it is back.")
    finally:
        connection.close()
