"""The trail can't be changed through the database, and a change made regardless is found."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import IntegrityError, connection, transaction

from accounts.audit import record, verify_chains
from accounts.models import AuditChain, AuditEvent, AuditPart, Organisation
from tests.tampering import without_triggers

on_postgresql = pytest.mark.skipif(connection.vendor != "postgresql", reason="needs DATABASE_URL to name PostgreSQL")
on_sqlite = pytest.mark.skipif(connection.vendor != "sqlite", reason="SQLite's own statement")


@pytest.fixture
def events(analyst):
    return [record(analyst, "changed", analyst.organisation, after={"rate": n / 10, "big": 1e22}) for n in range(4)]


def faults():
    return [fault for report in verify_chains() for fault in report.faults]


def execute(statement):
    with connection.cursor() as cursor:
        cursor.execute(statement)


def test_each_organisation_has_its_own_chain(events, outsider):
    other = record(outsider, "changed", outsider.organisation)
    assert [(report.name, report.length, report.digest, report.faults) for report in verify_chains()] == [
        ("Dana Pensiun Contoh", 4, events[-1].digest, []),
        ("Another fund", 1, other.digest, []),
    ]


def test_an_event_that_is_rolled_back_leaves_no_gap(events, analyst):
    with transaction.atomic():
        record(analyst, "changed")
        transaction.set_rollback(True)
    assert record(analyst, "changed").number == 5
    assert faults() == []


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE accounts_auditevent SET action = 'approved'",
        "UPDATE accounts_auditevent SET number = number + 10, digest = ''",
        "DELETE FROM accounts_auditevent",
        "UPDATE accounts_auditpart SET text = '{}'",
        pytest.param("TRUNCATE accounts_auditevent CASCADE", marks=on_postgresql),
        pytest.param("TRUNCATE accounts_auditpart", marks=on_postgresql),
        pytest.param("REPLACE INTO accounts_auditevent SELECT * FROM accounts_auditevent", marks=on_sqlite),
        pytest.param("REPLACE INTO accounts_auditpart SELECT * FROM accounts_auditpart", marks=on_sqlite),
    ],
)
def test_the_database_refuses(transactional_db, events, statement):
    with pytest.raises(IntegrityError, match="append-only"):
        execute(statement)


@pytest.mark.parametrize(
    "change",
    [
        {"action": "approved"},
        {"at": "2020-01-01T00:00Z"},
        {"user": None},
        {"channel": "api"},
        {"request_id": "x"},
        {"subject_id": 99},
        {"subject_type": "runs.run"},
        {"organisation": None},
        {"erases": {"who": [1]}},
        {"part_digests": []},
        {"digest": "0" * 64},
    ],
    ids=lambda change: next(iter(change)),
)
def test_an_altered_event_is_named(events, change):
    with without_triggers():
        AuditEvent.objects.filter(number=2).update(**change)
    assert faults()[0] == f"Event 2 (id {events[1].pk}) was altered."


def test_an_altered_event_with_a_fresh_digest_breaks_the_next(events):
    events[1].action = "approved"
    events[1].digest = events[1].digest_after(events[0].digest)
    with without_triggers():
        events[1].save()
    assert faults() == [f"Event 3 (id {events[2].pk}) was altered."]


def test_altered_details_are_named(events):
    with without_triggers():
        events[0].parts.filter(kind="details").update(text="{}")
    assert faults() == [f"Event 1 (id {events[0].pk}) has altered details."]


def test_details_that_go_without_an_erasure_are_named(events):
    events[2].parts.all().delete()
    assert faults() == [f"Event 3 (id {events[2].pk}) has lost details, and no erasure accounts for it."]


@pytest.mark.parametrize(
    ("numbers", "fault"),
    [([1], "Event 1 is missing."), ([4], "Event 4 is missing."), ([1, 2, 3, 4], "Events 1 to 4 are missing.")],
)
def test_removed_events_are_named(events, numbers, fault):
    with without_triggers():
        AuditPart.objects.filter(event__number__in=numbers).delete()
        AuditEvent.objects.filter(number__in=numbers).delete()
    assert faults() == [fault]


def test_a_lost_end_of_the_chain_is_noticed(events):
    AuditChain.objects.all().delete()
    assert faults() == [f"Event 4 (id {events[3].pk}) lies beyond the recorded end of the chain."]


def test_an_event_slipped_in_is_never_linked(events, analyst):
    organisation = analyst.organisation
    stray = AuditEvent.objects.create(organisation=organisation, chain=organisation.pk, part_digests={})
    record(analyst, "changed")
    assert faults() == [f"Event – (id {stray.pk}) is outside the chain, and was altered or added."]


def in_threads(*works):
    def run(work):
        try:
            work()
        finally:
            connection.close()

    with ThreadPoolExecutor(len(works)) as pool:
        list(pool.map(run, works))


@on_postgresql
def test_concurrent_writers_make_one_sound_chain(transactional_db, analyst):
    def write():
        for _ in range(15):
            with transaction.atomic():
                record(analyst, "changed")

    def check():
        for _ in range(5):
            assert faults() == []

    in_threads(*[write] * 6, check)
    assert [(report.length, report.faults) for report in verify_chains()] == [(90, [])]


@on_postgresql
def test_a_row_lock_and_the_chain_taken_in_opposite_orders_do_not_deadlock(transactional_db, analyst, outsider):
    each_holds_one = threading.Barrier(2, timeout=10)

    def lock_row():
        Organisation.objects.select_for_update().get(pk=outsider.organisation.pk)

    def in_order(first, second):
        with transaction.atomic():
            first()
            each_holds_one.wait()
            second()

    def write():
        record(analyst, "changed")

    in_threads(lambda: in_order(write, lock_row), lambda: in_order(lock_row, write))
    assert [(report.length, report.faults) for report in verify_chains()] == [(2, [])]
