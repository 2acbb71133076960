"""Claiming the next job and doing it."""

import logging
import threading
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from typing import Any

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import close_old_connections, connection
from django.db.models import F
from django.db.models.functions import Now
from django.dispatch import receiver
from django.utils import translation

from jobs.attempts import Attempt, ClaimLostError, RefusedError
from jobs.broker import work_in_process
from jobs.context import labelled
from jobs.models import Failure, Job, State
from jobs.recovery import release
from jobs.registry import HANDLERS

logger = logging.getLogger(__name__)

_working = ContextVar("working", default=False)


def claim_next(claim: str) -> Job | None:
    """Of several workers that want the same job, the conditional update lets exactly one have it."""
    queued = Job.objects.filter(state=State.QUEUED)
    while job := queued.order_by("turn", "pk").first():
        job.claim, job.attempts = claim, job.attempts + 1
        unchanged = queued.filter(pk=job.pk, attempts=job.attempts - 1)
        if unchanged.update(state=State.RUNNING, claim=claim, attempts=F("attempts") + 1, heartbeat_at=Now()):
            return job
    return None


def work_on(job: Job) -> None:
    """Do a claimed job, and record how the attempt ended."""
    labels = {"request": job.request_id or "-", job.subject_model.partition(".")[2]: job.subject_id, "job": job.pk}
    heartbeat = nullcontext() if settings.JOBS_IN_PROCESS else _heartbeat(job)
    started = time.monotonic()
    with labelled(**labels), translation.override(job.language), heartbeat:
        try:
            _call_handler(job)
        except ClaimLostError:
            logger.info("%s was cancelled or taken over", job.kind)
        except RefusedError as error:
            release(job, Failure.INPUTS, details=error.details)
        except Exception:
            logger.exception("%s crashed on attempt %d", job.kind, job.attempts)
            if not connection.in_atomic_block:
                close_old_connections()  # The crash may have been the loss of this connection.
            release(job, Failure.CRASHED)
        else:
            logger.info("%s took %.2f s", job.kind, time.monotonic() - started)


@receiver(work_in_process)
def work_until_idle(**signal: Any) -> None:
    """Do every queued job in this process, and the jobs that those ask for."""
    if _working.get():
        return
    token = _working.set(True)
    try:
        while job := claim_next(uuid.uuid4().hex):
            work_on(job)
    finally:
        _working.reset(token)


def _call_handler(job: Job) -> None:
    subject = job.subjects().first()
    if subject is None:
        job.same_attempt().delete()
        raise ClaimLostError
    HANDLERS[job.kind].work(Attempt(job), subject, **job.arguments)
    job.same_attempt().update(state=State.DONE, progress=1)  # For a handler that had no need of `finishing`.


@contextmanager
def _heartbeat(job: Job) -> Iterator[None]:
    finished = threading.Event()

    def beat() -> None:
        while not finished.wait(settings.JOBS_HEARTBEAT_SECONDS):
            try:
                job.same_attempt().update(heartbeat_at=Now())
            except DatabaseError:
                logger.warning("A heartbeat of job %s could not be saved", job)
            finally:
                connection.close()

    threading.Thread(target=beat, name="heartbeat", daemon=True).start()
    try:
        yield
    finally:
        finished.set()
