"""Things are changed behind the application's back, and `purna verify` must name them."""

import pytest
from click.testing import CliRunner
from django.db.models import F

import actuarial
from accounts.models import AuditEvent
from purna.cli import verify as verify_command
from tests.tampering import without_triggers
from tests.valuation.runs.fixtures import worked
from valuation.runs import digests, services
from valuation.runs.models import CensusCopy, ResultBlock, Run
from valuation.runs.signals import run_checking


@pytest.fixture
def verify(monkeypatch):
    monkeypatch.setattr(verify_command, "start_django", lambda: None)
    return lambda *arguments: CliRunner().invoke(verify_command.command, arguments, catch_exceptions=False)


def change(run, **fields):
    Run.objects.filter(pk=run.pk).update(**fields)


def flip_a_bit(row):
    data = bytearray(row.data)
    data[-20] ^= 1
    row.data = bytes(data)
    row.save()


def forge_totals_and_digests(run):
    run.totals.update(pvfb=1)
    found = digests.of_contents(run, parts=run.parts.all(), totals=run.totals.all(), cash_flows=run.cash_flows.all())
    change(run, digests=found, digest=digests.of_data(found))


ALTERATIONS = {
    "results in column puc_al of part 1": lambda run: flip_a_bit(run.blocks.filter(column="puc_al").first()),
    "results in column name": lambda run: run.blocks.filter(column="name").delete(),
    "were added": lambda run: ResultBlock.objects.create(run=run, column="pvfb", number=9000, data=b""),
    "Part 1 of the frozen census": lambda run: flip_a_bit(CensusCopy.objects.get(part__run=run)),
    "valuation file": lambda run: change(run, valuation_file=run.valuation_file.replace("0.08", "0.09")),
    "description": lambda run: change(run, assets=1),
    "The totals": lambda run: run.totals.filter(by="status").update(solvency=F("solvency") + 1),
    "The cash flows": lambda run: run.cash_flows.first().delete(),
    "list of the results' parts": lambda run: run.parts.all().delete(),
    "recorded when it finished": forge_totals_and_digests,
    "status or approval": lambda run: change(run, status="approved"),
    "isn't what the audit trail recorded": lambda run: change(run, status="failed"),
    "can't be read": lambda run: change(run, digests=[1]),
    "has no deletion of it": lambda run: run.delete(),
}


@pytest.mark.parametrize("named", ALTERATIONS)
def test_an_altered_run_is_named(run, verify, named):
    ALTERATIONS[named](run)
    result = verify()
    assert result.exit_code == 1
    assert named in result.output


def test_an_altered_event_and_an_altered_result_are_both_found(run, verify):
    with without_triggers():
        AuditEvent.objects.about(run).filter(action="started").update(user=None)
    flip_a_bit(run.blocks.get(column="pvfb"))
    output = verify().output
    assert "was altered" in output
    assert "column pvfb" in output


def test_a_changed_approver_is_found(run, actuary, owner, verify):
    services.approve_run(actor=actuary, run=run)
    change(run, approved_by=owner.user)
    assert "status or approval" in verify().output


def test_runs_in_every_honest_state_pass(make_run, queue_run, small_parts, actuary, verify):
    first, second, deleted = make_run(), make_run("severance"), make_run()
    for run in (first, second):
        services.approve_run(actor=actuary, run=run)
    services.supersede_run(actor=actuary, run=first, by=second)
    services.delete_run(actor=actuary, instance=deleted)
    queue_run()
    result = verify()
    assert result.exit_code == 0
    assert "Runs: 2 intact, 0 valued differently today, 0 altered." in result.output
    assert "Runs: 1 intact" in verify("--run", str(first.pk)).output
    assert verify("--run", str(deleted.pk)).exit_code == 2


def correct_the_engine(monkeypatch, factor):
    """As if a later release read every salary a little differently."""
    value_part = actuarial.value_part

    def corrected(valuation, census, **options):
        return value_part(valuation, census.assign(annual_salary=census["annual_salary"] * factor), **options)

    monkeypatch.setattr(actuarial, "value_part", corrected)


def test_a_corrected_engine_is_told_apart_from_an_alteration(run, verify, monkeypatch):
    correct_the_engine(monkeypatch, 1 + 1e-8)
    result = verify()
    assert result.exit_code == 3
    for named in ("Intact, but valued differently", "Column pvfb", "is 000001", "Total puc_al", "Cash flows that"):
        assert named in result.output


def test_rounding_is_no_difference(run, verify, monkeypatch):
    correct_the_engine(monkeypatch, 1 + 1e-14)
    assert verify().exit_code == 0


def test_an_engine_that_now_refuses_the_inputs_says_why(run, verify, monkeypatch):
    correct_the_engine(monkeypatch, -1)
    assert "refuses these inputs: id 000001, column annual_salary" in verify().output


def test_a_later_app_adds_its_own_faults(run, verify):
    def fault(**signal):
        return ["An analysis was altered."]

    run_checking.connect(fault)
    try:
        assert "An analysis was altered." in verify().output
    finally:
        run_checking.disconnect(fault)


def test_the_runs_page_has_the_same_check(run, pages, viewer):
    auditor, address = pages(viewer), f"/runs/{run.pk}/verify/"
    assert "Waiting for a worker" in auditor.post(address, follow=True).text
    worked(run)
    assert auditor.get(address + "progress/")["HX-Refresh"] == "true"
    assert "Nothing was altered" in auditor.get(address).text
    flip_a_bit(run.blocks.get(column="pvfb"))
    with without_triggers():
        AuditEvent.objects.about(run).filter(action="started").update(user=None)
    auditor.post(address)
    worked(run)
    text = auditor.get(address).text
    assert "column pvfb of part 1" in text
    assert "Audit trail: Event" in text
