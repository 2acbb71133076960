import hashlib

import pandas as pd
import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from accounts.models import AuditEvent
from jobs.worker import work_until_idle
from spreadsheets import limits
from tests.valuation.census.helpers import (
    DAY,
    FILES,
    assert_holds,
    clean_frame,
    fresh,
    imported,
    start,
    stored_frame,
    work,
)
from valuation.census import exports, services, storage, uploads
from valuation.census.models import Census, Participant, Upload, Version
from web.errors import ConflictError

HEADINGS = b"id,sex,birth_date,hire_date,annual_salary,exit_date\n"
TWO = HEADINGS + b"a,male,1980-01-01,2000-01-01,60000000,\nb,female,1985-01-01,2010-01-01,70000000,2025-12-31\n"


def nothing_is_left_behind():
    shown = sum(census.size for census in Census.objects.all())
    return Participant.objects.count() == shown and Version.objects.count() == Census.objects.count()


def on_third_block(monkeypatch, act):
    append, calls = storage.append, []

    def append_and_act(*arguments):
        append(*arguments)
        calls.append(None)
        if len(calls) == 3:
            act()

    monkeypatch.setattr(storage, "append", append_and_act)


@pytest.mark.parametrize("name", ["clean.csv", *sorted(path.name for path in FILES.glob("same-*"))])
def test_a_file_is_stored_whole_as_one_event_with_its_digest(analyst, empty, name, monkeypatch):
    monkeypatch.setattr(uploads, "_PIECE_BYTES", 1000)
    events = AuditEvent.objects.count()
    assert imported(analyst, empty, name).status == "finished"
    assert_holds(empty, clean_frame())
    assert AuditEvent.objects.count() == events + 1
    event = AuditEvent.objects.about(empty).get(action="imported")
    assert event.details["digest"] == hashlib.sha256((FILES / name).read_bytes()).hexdigest()
    assert not Upload.objects.exists()


def test_an_import_replaces_everyone_and_counts_those_who_left(analyst, census):
    done = imported(analyst, census, TWO)
    assert (done.members, done.exited) == (fresh(census).members, fresh(census).exited) == (1, 1)
    assert stored_frame(census)["id"].tolist() == ["a", "b"]
    assert nothing_is_left_behind()


def test_a_preview_checks_and_counts_but_stores_nobody(analyst, empty):
    waiting = imported(analyst, empty, TWO, confirmed=False)
    assert (waiting.status, waiting.members, waiting.exited, fresh(empty).size) == ("waiting", 1, 1, 0)


def test_every_problem_is_kept_and_nothing_changes(analyst, census):
    failed = imported(analyst, census, "problems.csv")
    assert (failed.status, [problem["row"] for problem in failed.problems]) == ("failed", list(range(3, 11)))
    assert_holds(census, clean_frame())
    assert nothing_is_left_behind()


def test_an_answer_is_remembered_for_the_plans_next_file(analyst, census, empty):
    asking = imported(analyst, empty, "ask-monthly-or-annual.csv")
    assert (asking.status, [question.key for question in asking.preview.questions]) == ("waiting", ["pay"])
    services.continue_import(actor=analyst, instance=asking, mapping={"pay": "monthly"}, confirmed=True)
    work()
    assert_holds(empty, clean_frame())
    again = imported(analyst, census, "ask-monthly-or-annual.csv")
    assert (again.status, again.remembered) == ("finished", True)
    # A file whose headings say that its pay is yearly is not multiplied by twelve.
    imported(analyst, census, "clean.csv")
    assert_holds(census, clean_frame())


def test_what_was_said_of_one_layout_is_not_taken_for_another(analyst, census, empty):
    mapping = {"pay": "monthly", "unit": 1000, "constants": {"group": "Medan"}}
    imported(analyst, empty, "ask-monthly-or-annual.csv", mapping=mapping)
    other = (FILES / "ask-monthly-or-annual.csv").read_bytes().replace(b"Gaji", b"Salary")
    asking = imported(analyst, census, other)
    assert (asking.status, asking.mapping, asking.remembered) == ("waiting", {}, False)


def test_half_an_import_is_never_seen(analyst, empty, monkeypatch):
    seen = []
    on_third_block(
        monkeypatch, lambda: seen.append((Participant.objects.count(), Participant.objects.of(analyst).count()))
    )
    imported(analyst, empty, "clean.csv")
    assert seen == [(12, 0)]


def test_a_crash_halfway_is_started_again_from_nothing(analyst, empty, monkeypatch):
    on_third_block(monkeypatch, lambda: 1 / 0)
    assert imported(analyst, empty, "clean.csv").status == "finished"
    assert_holds(empty, clean_frame())
    assert nothing_is_left_behind()


def test_work_that_always_crashes_fails_with_its_reason_and_can_be_retried(analyst, empty, monkeypatch):
    started = start(analyst, empty, "clean.csv")
    with monkeypatch.context() as patch:
        patch.setattr(storage, "append", lambda *arguments: 1 / 0)
        work_until_idle()
    assert (fresh(started).status, fresh(started).failure) == ("failed", "crashed")
    services.continue_import(actor=analyst, instance=fresh(started), confirmed=True)
    work()
    assert_holds(empty, clean_frame())


def test_cancelling_halfway_leaves_the_census_alone(analyst, empty, monkeypatch):
    started = start(analyst, empty, "clean.csv")
    on_third_block(monkeypatch, lambda: services.cancel_import(actor=analyst, instance=started))
    work()
    assert (fresh(started).status, fresh(empty).size) == ("cancelled", 0)
    assert nothing_is_left_behind()


def test_rows_checked_against_another_date_are_not_published(analyst, empty, monkeypatch):
    started = start(analyst, empty, "clean.csv")
    on_third_block(monkeypatch, lambda: Census.objects.update(date=DAY.replace(year=2000)))
    work_until_idle()
    assert (fresh(started).status, fresh(started).failure, fresh(empty).size) == ("failed", "census_changed", 0)
    assert nothing_is_left_behind()


def test_one_file_at_a_time_and_a_later_one_closes_an_earlier(analyst, empty):
    first = start(analyst, empty, TWO, confirmed=False)
    with pytest.raises(ConflictError, match="Another file"):
        start(analyst, empty, TWO)
    work()
    imported(analyst, empty, "clean.csv")
    with pytest.raises(ConflictError, match="Upload it again"):
        services.continue_import(actor=analyst, instance=fresh(first), confirmed=True)
    assert (fresh(first).status, Upload.objects.count()) == ("cancelled", 0)


def test_deleting_a_census_stops_its_import(analyst, empty):
    start(analyst, empty, "clean.csv")
    services.delete_census(actor=analyst, instance=empty)
    work()
    assert nothing_is_left_behind()
    assert not Upload.objects.exists()


def test_a_refused_upload_is_not_kept(analyst, viewer, empty, monkeypatch):
    with pytest.raises(PermissionDenied):
        start(viewer, empty, TWO)
    with pytest.raises(ValidationError, match="pay"):
        start(analyst, empty, TWO, mapping={"pay": "weekly"})
    monkeypatch.setattr(limits, "FILE_BYTES", 10)
    with pytest.raises(ValidationError):
        start(analyst, empty, TWO)
    assert not Upload.objects.exists()


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_an_export_imports_again_unchanged(analyst, plan, empty, ending):
    frame = clean_frame().assign(name="Siti", group="", contributions=1234.567, exit_reason="", exit_date=pd.NaT)
    frame.loc[:4, "name"] = ["=1+1", '<script>"x",;', "\\N", "\\.", "Né"]
    frame.loc[0, ["id", "exit_date", "exit_reason"]] = ["198003152005011002", pd.Timestamp("2025-03-04"), "death"]
    census = services.create_census(actor=analyst, plan=plan, name="Odd", date=DAY, frame=frame)
    content = b"".join(exports.census_file(actor=analyst, census=census, ending=ending))
    assert imported(analyst, empty, content).status == "finished"
    assert stored_frame(empty)["name"].tolist() == frame["name"].tolist()
    assert_holds(empty, stored_frame(census))
