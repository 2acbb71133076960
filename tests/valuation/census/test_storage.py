from datetime import date

import pandas as pd
import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from accounts.models import AuditEvent
from tests.valuation.census.helpers import DAY, assert_holds, clean_frame, fresh, stored_frame, work
from valuation.census import frames, services, storage
from valuation.census.models import ColumnBlock, Participant, Version
from valuation.census.selection import Selection
from web.errors import ConflictError, StaleError

NEWCOMER = {"member_id": "new", "sex": "female", "birth_date": date(1990, 1, 1), "hire_date": date(2015, 1, 1)}
NEWCOMER["annual_salary"] = 60e6


def member(census, member_id="000002"):
    return Participant.objects.get(version=fresh(census).version, member_id=member_id)


def add(actor, census, **fields):
    participant = Participant(**NEWCOMER | fields)
    participant.census = census
    return services.save_participant(actor=actor, instance=participant)


def change(actor, participant, **fields):
    for name, value in fields.items():
        setattr(participant, name, value)
    return services.save_participant(actor=actor, instance=participant)


def test_copies_and_rows_both_give_back_what_was_stored(census):
    assert ColumnBlock.objects.exists()
    assert_holds(census, clean_frame())
    ColumnBlock.objects.all().delete()
    assert_holds(census, clean_frame())


def test_edits_are_read_at_once_and_again_after_the_copies_are_restored(analyst, census):
    change(analyst, member(census), annual_salary=0.1 + 0.2)
    services.delete_participant(actor=analyst, instance=member(census, "000009"))
    add(analyst, census)
    expected = clean_frame()[["id", "annual_salary"]]
    expected.loc[1, "annual_salary"] = 0.1 + 0.2
    expected.loc[len(expected)] = ["new", 60e6]
    expected = expected.drop(8).reset_index(drop=True)
    assert storage.blocks_without_copy(fresh(census).version) == [0, 2]
    assert_holds(census, expected)
    work()
    assert storage.blocks_without_copy(fresh(census).version) == []
    assert_holds(census, expected)
    assert fresh(census).members == len(expected)


def test_spans_cover_every_row_once_and_none_is_empty(analyst, census):
    for number in range(6, 11):
        services.delete_participant(actor=analyst, instance=member(census, f"{number:06}"))
    census = fresh(census)
    parts = [frames.read_span(census, *span) for span in frames.spans(census, 5)]
    assert all(0 < len(part) <= 5 for part in parts)
    assert pd.concat(parts)["id"].tolist() == stored_frame(census)["id"].tolist()


def test_a_reading_notices_an_edit_made_meanwhile(analyst, census, monkeypatch):
    monkeypatch.setattr(frames, "_ROWS_AT_A_TIME", 8)
    parts = frames.read_parts(census)
    next(parts)
    change(analyst, member(census), name="Changed")
    with pytest.raises(ConflictError):
        list(parts)


@pytest.mark.parametrize(
    ("fields", "field"),
    [
        ({"member_id": "000001"}, "member_id"),
        ({"hire_date": None}, "hire_date"),
        ({"hire_date": date(1980, 1, 1)}, "hire_date"),
        ({"birth_date": date(2026, 1, 1)}, "birth_date"),
        ({"birth_date": date(1, 1, 1)}, "birth_date"),
        ({"annual_salary": -1}, "annual_salary"),
        ({"contributions": float("nan")}, "contributions"),
        ({"status": "pensioner"}, "annual_pension"),
    ],
)
def test_a_member_who_could_not_be_valued_is_refused(analyst, census, fields, field):
    with pytest.raises(ValidationError) as refusal:
        add(analyst, census, **fields)
    assert list(refusal.value.error_dict) == [field]
    assert fresh(census).revision == census.revision


def test_only_the_organisations_analysts_edit_and_not_over_each_other(analyst, viewer, outsider, census):
    with pytest.raises(PermissionDenied):
        add(viewer, census)
    with pytest.raises(StaleError):
        add(outsider, census)
    first, second = member(census), member(census)
    change(analyst, first, name="First")
    with pytest.raises(StaleError):
        change(analyst, second, name="Second")
    assert AuditEvent.objects.about(first).count() == 1


def test_those_who_left_are_counted_by_the_census_date(analyst, census):
    size = census.size
    change(analyst, member(census), exit_date=DAY)
    add(analyst, census, exit_date=date(2026, 1, 1))
    census = fresh(census)
    assert (census.members, census.exited) == (size, 1)
    census.date = date(2026, 1, 1)
    services.save_census(actor=analyst, instance=census)
    assert (fresh(census).members, fresh(census).exited) == (size - 1, 2)
    census.date = date(2020, 1, 1)
    with pytest.raises(ValidationError, match="can't be earlier"):
        services.save_census(actor=analyst, instance=census)


def test_a_deleted_census_vanishes_at_once_and_its_rows_follow(analyst, census):
    services.delete_census(actor=analyst, instance=census)
    assert not Participant.objects.of(analyst).exists()
    work()
    assert not any(model.objects.exists() for model in (Participant, ColumnBlock, Version))


def test_a_selection_searches_filters_and_sorts_across_gaps(analyst, census):
    services.delete_participant(actor=analyst, instance=member(census, "000001"))
    change(analyst, member(census), name="Ébi Santoso", group="Medan")
    add(analyst, census, name="ébi Lestari", exit_date=DAY)

    def ids(**options):
        return [participant.member_id for participant in Selection(fresh(census), **options)[:1000]]

    frame = stored_frame(census)
    assert ids() == frame["id"].tolist()
    assert ids(search="ÉBI", order="name") == ["new", "000002"]
    assert ids(search="medan santo") == ids(search="ébi", standing="active") == ["000002"]
    assert ids(standing="exited") == ["new"]
    assert ids(search="nobody", order="-group") == []
    assert (
        ids(order="-annual_salary") == frame.sort_values("annual_salary", ascending=False, kind="stable")["id"].tolist()
    )
