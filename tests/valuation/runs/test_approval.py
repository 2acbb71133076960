from datetime import date

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from accounts.models import AuditEvent
from valuation.runs import services
from valuation.runs.models import ResultBlock, Run
from web.errors import ConflictError


def test_another_actuary_approves(run, actuary):
    approved = services.approve_run(actor=actuary, run=run)
    assert (approved.status, approved.approved_by) == ("approved", actuary.user)
    latest = AuditEvent.objects.about(run).first()
    assert (latest.action, latest.user) == ("approved", actuary.user)


def test_an_analyst_or_an_outsider_does_not(run, analyst, outsider):
    with pytest.raises(PermissionDenied):
        services.approve_run(actor=analyst, run=run)
    with pytest.raises(ConflictError):
        services.approve_run(actor=outsider, run=run)


def test_nobody_approves_their_own_run_until_the_rule_is_lifted(make_run, owner):
    run = make_run(actor=owner)
    with pytest.raises(PermissionDenied, match="another actuary"):
        services.approve_run(actor=owner, run=run)
    owner.organisation.self_approval = True
    assert services.approve_run(actor=owner, run=run).is_signed


def test_only_a_finished_run_is_approved_and_only_once(run, queue_run, actuary):
    services.approve_run(actor=actuary, run=run)
    for refused in (run, queue_run()):
        with pytest.raises(ConflictError):
            services.approve_run(actor=actuary, run=refused)


def test_an_approved_run_can_only_be_superseded_and_by_an_approved_run(run, make_run, actuary):
    better = make_run()
    services.approve_run(actor=actuary, run=run)
    for by in (run, better):
        with pytest.raises(ValidationError):
            services.supersede_run(actor=actuary, run=run, by=by)
    services.approve_run(actor=actuary, run=better)
    assert services.supersede_run(actor=actuary, run=run, by=better).status == "superseded"
    for signed in (run, better):
        with pytest.raises(ConflictError):
            services.delete_run(actor=actuary, instance=signed)
        for service in (services.cancel_run, services.retry_run):
            with pytest.raises(ConflictError):
                service(actor=actuary, run=signed)


def test_the_run_that_an_approved_run_follows_stays(run, make_run, actuary):
    services.approve_run(actor=actuary, run=make_run(plan=run.plan, valuation_date=date(2026, 12, 31)))
    with pytest.raises(ConflictError, match="follows on from it"):
        services.delete_run(actor=actuary, instance=run)


def test_a_draft_is_deleted_with_all_that_it_stored(run, analyst):
    services.delete_run(actor=analyst, instance=run)
    assert not Run.objects.exists()
    assert not ResultBlock.objects.exists()
