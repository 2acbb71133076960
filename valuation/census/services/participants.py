"""Changing participants, singly or in bulk. Each write locks the census first, and raises its revision."""

import hashlib
import json
import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import pyarrow as pa
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

import actuarial
from accounts import audit, writes
from accounts.access import Actor
from accounts.models import Role
from jobs import services as jobs
from jobs.models import Job, State, lock
from valuation.census import storage
from valuation.census.models import Census, Participant
from web.errors import StaleError
from web.language import reader_language

LARGEST_UPSERT = 5_000


class Upserted(NamedTuple):
    created: int
    changed: int
    unchanged: int


@transaction.atomic
def save_participant(*, actor: Actor, instance: Participant) -> Participant:
    census = _lock_census(actor, instance)
    check_participant(instance)
    replaced = [] if instance._state.adding else [writes.lock(actor=actor, instance=instance)]
    if instance._state.adding:
        _place(census, instance)
    _note_changes(census, removed=replaced, added=[instance])
    return writes.save(actor=actor, instance=instance)


@transaction.atomic
def delete_participant(*, actor: Actor, instance: Participant) -> None:
    census = _lock_census(actor, instance)
    _note_changes(census, removed=[writes.lock(actor=actor, instance=instance)], added=[])
    writes.delete(actor=actor, instance=instance)


@transaction.atomic
def upsert_participants(*, actor: Actor, census: Census, rows: Sequence[Mapping[str, Any]]) -> Upserted:
    """Add those whose `member_id` is new and change the given fields of the others: all of them or none."""
    actor.require(Role.ANALYST)
    census = _lock(actor, pk=census.pk)
    known = census.version.participants.filter(member_id__in=[row["member_id"] for row in rows])
    stored = {participant.member_id: participant for participant in known}
    wanted = [Participant(**_values(stored.get(row["member_id"])) | dict(row)) for row in rows]
    if faults := _faults(wanted, census):
        raise ValidationError({f"participants.{index}.{field}": errors for (index, field), errors in faults.items()})

    written = [new for new in wanted if _values(new) != _values(stored.get(new.member_id))]
    replaced = [stored[new.member_id] for new in written if new.member_id in stored]
    for new in written:
        if old := stored.get(new.member_id):
            new.version, new.position, new.revision = census.version, old.position, old.revision + 1
        else:
            _place(census, new)
        new.organisation = actor.organisation
    outcome = Upserted(len(written) - len(replaced), len(replaced), len(rows) - len(written))
    if written:
        changing = [*storage.FIELDS.values(), "revision"]
        Participant.objects.bulk_create(
            written, 1000, update_conflicts=True, unique_fields=["version", "member_id"], update_fields=changing
        )
        _note_changes(census, removed=replaced, added=written)
    digest = hashlib.sha256(json.dumps(rows, sort_keys=True, default=str).encode()).hexdigest()
    audit.record(actor, "upserted", census, digest=digest, rows=len(written))
    return outcome


def check_participant(participant: Participant) -> None:
    """The engine's own rules, so that whoever is stored can be valued."""
    census = participant.census
    errors = {field: errors for (_index, field), errors in _faults([participant], census).items()}
    if census.version.participants.filter(member_id=participant.member_id).exclude(pk=participant.pk).exists():
        errors["member_id"] = [ValidationError(_("Another participant of this census has this id."), "repeated_id")]
    if errors:
        raise ValidationError(errors)


def _faults(participants: Sequence[Participant], census: Census) -> dict[tuple[int, str], list[ValidationError]]:
    # The engine takes NaN for an empty cell, but refuses an infinity.
    cells = {
        column: [math.inf if (value := getattr(each, field)) != value else value for each in participants]
        for column, field in storage.FIELDS.items()
    }
    frame = storage.as_frame(pa.table(cells, schema=storage.SCHEMA))
    faults: dict[tuple[int, str], list[ValidationError]] = {}
    for problem in actuarial.check_census(frame, census.date, rows=range(len(frame))):
        place = (problem.row or 0, storage.FIELDS[problem.column or "id"])
        faults.setdefault(place, []).append(ValidationError(problem.cause(reader_language()), problem.code))
    return faults


def _values(participant: Participant | None) -> dict[str, Any]:
    return {field: getattr(participant, field) for field in storage.FIELDS.values()} if participant else {}


def _lock_census(actor: Actor, participant: Participant) -> Census:
    actor.require(Role.ANALYST)
    if participant._state.adding:
        participant.census = _lock(actor, pk=participant.census.pk)
    else:
        participant.census = _lock(actor, version=participant.version_id)
    return participant.census


def _lock(actor: Actor, **lookup: int) -> Census:
    census = lock(Census.objects.of(actor).filter(**lookup))
    if census is None:
        raise StaleError(_("This census has been imported afresh or deleted since you opened it."))
    return census


def _place(census: Census, participant: Participant) -> None:
    participant.version, participant.position = census.version, census.version.next_position
    census.version.next_position += 1


def _note_changes(census: Census, *, removed: Sequence[Participant], added: Sequence[Participant]) -> None:
    """A changed participant is in both lists: as stored, and as they will be."""
    for step, participants in ((-1, removed), (1, added)):
        for participant in participants:
            participant.census = census
            census.exited += step * participant.has_exited
            census.members += step * (not participant.has_exited)
    census.revision += 1
    census.save()
    census.version.save()
    storage.drop_copies(census.version, [participant.position for participant in (*removed, *added)])
    queued = Job.objects.about(census).filter(state=State.QUEUED)
    if storage.blocks_without_copy(census.version) and not queued.exists():
        jobs.enqueue("census.copy", subject=census)
