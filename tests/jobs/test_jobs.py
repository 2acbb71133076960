"""The rules of jobs, in one process. Any row can be a subject: these tests use a Group, and write to its name."""

from datetime import timedelta

import pytest
from django.contrib.auth.models import Group
from django.template.loader import render_to_string
from django.utils import timezone, translation

from jobs import recovery, services
from jobs.attempts import Attempt, ClaimLostError, RefusedError
from jobs.models import Job, State
from jobs.progress import Progress, failure_of, progress_of
from jobs.registry import HANDLERS, handler
from jobs.views import progress_response
from jobs.worker import claim_next, work_on, work_until_idle

pytestmark = pytest.mark.django_db


@pytest.fixture
def subject():
    return Group.objects.create(name=">")


@pytest.fixture
def failures():
    return []


@pytest.fixture(autouse=True)
def register(failures):
    """Registers the kind "step", which adds its letter to the subject's name. A test may register other work."""

    def register(work):
        handler("step", label="Stepping", on_failure=lambda job, subject: failures.append(job.failure))(work)

    register(append)
    yield register
    del HANDLERS["step"]


def append(attempt, subject, letter="x"):
    with attempt.finishing() as locked:
        locked.name += letter
        locked.save()


def name_of(subject):
    return Group.objects.get(pk=subject.pk).name


def states():
    return list(Job.objects.order_by("pk").values_list("state", flat=True))


def fall_silent():
    Job.objects.update(heartbeat_at=timezone.now() - timedelta(minutes=1))
    recovery.release_silent()


def test_a_job_runs_only_after_its_transaction_commits(subject, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        services.enqueue("step", subject=subject, letter="a")
        assert name_of(subject) == ">"
    assert (name_of(subject), states()) == (">a", [State.DONE])


def test_an_unknown_kind_is_refused(subject):
    with pytest.raises(LookupError, match="stpe"):
        services.enqueue("stpe", subject=subject)


def test_a_job_is_claimed_once(subject):
    job = services.enqueue("step", subject=subject)
    assert claim_next("first") == job
    assert claim_next("second") is None


def test_small_work_overtakes_huge_work(subject):
    huge = [services.enqueue("step", subject=subject) for _ in range(5)]
    assert claim_next("one") == huge[0]
    small = services.enqueue("step", subject=Group.objects.create(name="small"))
    assert [claim_next("two"), claim_next("three")] == [small, huge[1]]


def test_a_worker_that_was_given_up_for_lost_cannot_commit(subject):
    services.enqueue("step", subject=subject)
    slow = claim_next("slow")
    fall_silent()
    replacement = claim_next("replacement")
    work_on(slow)
    assert name_of(subject) == ">"
    work_on(replacement)
    assert (name_of(subject), states()) == (">x", [State.DONE])


def test_a_job_with_a_fresh_heartbeat_is_left_alone(subject):
    services.enqueue("step", subject=subject)
    claim_next("alive")
    recovery.release_silent()
    assert states() == [State.RUNNING]


def test_a_job_that_keeps_losing_its_worker_fails(subject, failures):
    services.enqueue("step", subject=subject)
    for attempt in range(recovery.ATTEMPT_LIMIT):
        assert claim_next(str(attempt))
        fall_silent()
    fall_silent()
    assert (states(), failures) == ([State.FAILED], ["lost"])


def test_a_crash_is_rolled_back_and_tried_again(subject, register, failures):
    @register
    def crash_once(attempt, subject):
        with attempt.finishing():
            Group.objects.update(name=name_of(subject) + "x")
            assert attempt.job.attempts > 1

    services.enqueue("step", subject=subject)
    work_until_idle()
    assert (name_of(subject), states(), failures) == (">x", [State.DONE], [])


def test_a_job_that_always_crashes_fails_once_and_stops_the_others(subject, register, failures):
    register(lambda attempt, subject: 1 / 0)
    services.enqueue("step", subject=subject)
    services.enqueue("step", subject=subject)
    work_until_idle()
    assert (states(), failures) == ([State.FAILED, State.CANCELLED], ["crashed"])
    assert failure_of(subject).attempts == recovery.ATTEMPT_LIMIT
    assert "internal error" in failure_of(subject).get_failure_display()
    with translation.override("id"):
        assert "kesalahan internal" in failure_of(subject).get_failure_display()


def test_bad_input_fails_at_once_in_the_language_of_the_request(subject, register, failures):
    @register
    def refuse(attempt, subject):
        raise RefusedError(details=[{"language": translation.get_language()}])

    with translation.override("id"):
        services.enqueue("step", subject=subject)
    work_until_idle()
    job = failure_of(subject)
    assert (job.attempts, job.details, failures) == (1, [{"language": "id"}], ["inputs"])


def test_a_job_fails_even_if_its_failure_callback_crashes(subject):
    handler("step", label="", on_failure=lambda job, subject: 1 / 0)(lambda attempt, subject: 1 / 0)
    services.enqueue("step", subject=subject)
    work_until_idle()
    assert states() == [State.FAILED]


def test_cancelling_stops_a_running_job_and_retrying_keeps_what_was_done(subject, failures):
    for letter in "abc":
        services.enqueue("step", subject=subject, letter=letter)
    work_on(claim_next("a"))
    running = claim_next("b")
    assert services.cancel(subject=subject)
    with pytest.raises(ClaimLostError):
        Attempt(running).progress(1, 2)
    work_on(running)
    assert name_of(subject) == ">a"
    assert services.retry(subject=subject)
    work_until_idle()
    assert (name_of(subject), failures) == (">abc", [])
    assert not services.cancel(subject=subject)
    assert not services.retry(subject=subject)


def test_jobs_go_with_their_subject(subject):
    services.enqueue("step", subject=subject)
    subject.delete()
    work_until_idle()
    assert states() == []


def test_progress_covers_all_the_jobs_of_a_step(subject, rf):
    services.enqueue("step", subject=subject)
    services.enqueue("step", subject=subject)
    assert progress_of(subject) == Progress("Stepping", 0, waiting=True)
    assert "Waiting" in render_to_string("jobs/progress.html", {"progress": progress_of(subject), "url": "/"})
    work_on(claim_next("first"))
    second = claim_next("second")
    Attempt(second).progress(1, 2)
    assert progress_of(subject) == Progress("Stepping", 75, waiting=False)
    work_on(second)
    assert progress_response(rf.get("/"), subject)["HX-Refresh"] == "true"


def test_work_is_accepted_while_the_broker_is_down(
    subject, settings, monkeypatch, tmp_path, caplog, django_capture_on_commit_callbacks
):
    settings.JOBS_IN_PROCESS = False
    monkeypatch.setenv("CELERY_BROKER_WRITE_URL", f"redis+socket://{tmp_path}/absent")
    with django_capture_on_commit_callbacks(execute=True):
        services.enqueue("step", subject=subject)
    assert states() == [State.QUEUED]
    assert "The broker is down" in caplog.text
