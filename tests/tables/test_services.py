from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.utils import timezone

from accounts.models import AuditEvent
from tables import services
from tables.models import RateTable, Upload
from web.errors import ConflictError, StaleError


def change(actor, table, **fields):
    table = RateTable.objects.get(pk=table.pk)
    for name, value in fields.items():
        setattr(table, name, value)
    return services.save_table(actor=actor, instance=table)


def test_changing_used_rates_makes_a_version(analyst, table):
    assert change(analyst, table, first=61).version == 1
    services.mark_used([table])
    assert change(analyst, table, name="Renamed").version == 1
    latest, earlier = change(analyst, table, rates={"all": [0.5]}).versions()
    assert (latest.pk, latest.version, latest.used, latest.rates) == (table.pk, 2, False, {"all": [0.5]})
    assert (earlier.version, earlier.used, earlier.first, earlier.rates) == (1, True, 61, table.rates)
    with pytest.raises(ConflictError):
        change(analyst, earlier, name="Rewritten")


def test_history_holds_only_the_rates_that_changed(analyst, table):
    change(analyst, table, rates=table.rates | {"male": [0.1, 0.3, 1.0]})
    assert AuditEvent.objects.get(action="changed").details["changes"] == {"rates.61": [[0.2, 0.1], [0.3, 0.1]]}


def test_who_may_change_what(viewer, analyst, outsider, table, shipped):
    for actor, subject in ((viewer, table), (outsider, table), (analyst, shipped("sult"))):
        with pytest.raises(PermissionDenied):
            change(actor, subject, name="Mine")
        with pytest.raises(PermissionDenied):
            services.delete_table(actor=actor, instance=subject)


def test_a_stale_edit_is_refused(analyst, table):
    change(analyst, table, name="First")
    with pytest.raises(StaleError):
        services.save_table(actor=analyst, instance=table)


@pytest.mark.parametrize(
    "fields",
    [
        {"rates": {"all": [5.2]}},
        {"rates": {"all": [float("nan")]}},
        {"rates": {"male": [0.1]}},
        {"rates": {"male": [0.1], "female": [0.1, 0.2]}},
        {"rates": {}},
        {"first": 149},
        {"by": "service"},
        {"kind": "exit"},
    ],
)
def test_impossible_tables_are_refused(analyst, table, fields):
    with pytest.raises(ValidationError):
        change(analyst, table, **fields)


def test_combining_takes_a_sex_from_each(analyst, table, shipped):
    sult = shipped("sult")
    combined = services.combine_tables(actor=analyst, name="Both", male=table, female=sult)
    assert combined.first == 60
    assert combined.rates["male"][:4] == [0.1, 0.2, 1, 1]
    assert combined.rates["female"] == sult.rates["all"][40:]
    assert "20–59" in combined.description
    with pytest.raises(ValidationError):
        services.combine_tables(actor=analyst, name="Both", male=table, female=shipped("winklevoss-merit"))


def test_abandoned_uploads_are_dropped(analyst):
    services.stage_upload(actor=analyst, upload=Upload(name="old", content=b"1"))
    Upload.objects.update(created_at=timezone.now() - timedelta(days=2))
    services.stage_upload(actor=analyst, upload=Upload(name="new", content=b"1"))
    assert [upload.name for upload in Upload.objects.all()] == ["new"]
