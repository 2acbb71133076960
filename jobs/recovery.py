"""Attempts that ended badly: the job is queued again or, past the limit, fails with its reason."""

import logging
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import OperationalError, transaction
from django.db.models.functions import Now
from django.utils import translation

from jobs.broker import wake_after_commit
from jobs.models import Failure, Job, JobQuerySet, State, lock
from jobs.registry import HANDLERS

logger = logging.getLogger(__name__)

ATTEMPT_LIMIT = 3
MISSED_HEARTBEATS = 6


@transaction.atomic
def release(job: Job, failure: Failure, *, details: Any = None) -> None:
    """End the attempt under which `job` was read. Does nothing if that attempt has already ended."""
    subject = lock(job.subjects())
    if subject is None:
        job.same_attempt().delete()
    elif failure != Failure.INPUTS and job.attempts < ATTEMPT_LIMIT:
        wake_after_commit(job.same_attempt().update(state=State.QUEUED, progress=0))
    elif job.same_attempt().update(state=State.FAILED, failure=failure, details=details):
        logger.warning("Job %s failed (%s) for %s %d", job, failure, job.subject_model, job.subject_id)
        Job.objects.about(subject).unfinished().update(state=State.CANCELLED)
        job.refresh_from_db()
        _report_failure(job, subject)


def release_lost(jobs: JobQuerySet) -> None:
    """Take back the running ones among `jobs`, whose workers are gone."""
    running = jobs.filter(state=State.RUNNING)
    for job in running:
        with transaction.atomic():
            lock(job.subjects())
            if running.filter(pk=job.pk).exists():  # A heartbeat may have come while we waited for the lock.
                logger.warning("Job %s lost its worker on attempt %d", job, job.attempts)
                release(job, Failure.LOST)


def release_silent() -> None:
    silence = timedelta(seconds=MISSED_HEARTBEATS * settings.JOBS_HEARTBEAT_SECONDS)
    release_lost(Job.objects.filter(heartbeat_at__lt=Now() - silence))


def _report_failure(job: Job, subject: Any) -> None:
    handler = HANDLERS.get(job.kind)
    if handler is None or handler.on_failure is None:
        return
    try:
        with transaction.atomic(), translation.override(job.language):
            handler.on_failure(job, subject)
    except OperationalError:
        raise  # The database is away. Nothing was recorded, so a later sweep tries all of this again.
    except Exception:
        logger.exception("The failure of job %s could not be recorded on its subject", job)
