"""Every write to plans and assumption sets."""

from datetime import date
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

import actuarial
from accounts import audit, writes
from accounts.access import Actor
from accounts.models import Channel, Role
from tables.services import table_from_input
from valuation.plans import checks, documents, starters
from valuation.plans.models import TABLE_KINDS, AssumptionSet, Benefit, Plan
from web.errors import problems_as_errors
from web.language import label_of


@transaction.atomic
def save_plan(*, actor: Actor, instance: Plan) -> Plan:
    """Store the plan with its `benefit_list`."""
    actor.require(Role.ANALYST)
    instance.currency = instance.currency.upper()
    checks.check_plan(instance, percentages=actor.channel != Channel.API)
    writes.save(actor=actor, instance=instance)
    instance.benefits.all().delete()
    instance.benefit_list = Benefit.objects.bulk_create(
        Benefit(plan=instance, **benefit.terms()) for benefit in instance.benefit_list
    )
    return instance


def save_assumptions(*, actor: Actor, instance: AssumptionSet) -> AssumptionSet:
    actor.require(Role.ANALYST)
    checks.check_assumptions(instance, percentages=actor.channel != Channel.API)
    return writes.save(actor=actor, instance=instance)


@transaction.atomic
def adopt_assumptions(*, actor: Actor, plan: Plan, assumptions: AssumptionSet) -> Plan:
    """Store a set, and make it the plan's usual one."""
    plan.assumptions = save_assumptions(actor=actor, instance=assumptions)
    return save_plan(actor=actor, instance=plan)


# Neither needs more than the common delete.
delete_plan = delete_assumptions = writes.delete


def create_from_template(*, actor: Actor, template: str, name: str = "") -> tuple[Plan, AssumptionSet]:
    starter = starters.STARTERS[template]
    return import_valuation(actor=actor, name=name or str(starter.title), document=starter.document())


@transaction.atomic
def import_valuation(
    *, actor: Actor, name: str, document: documents.Document | actuarial.Valuation
) -> tuple[Plan, AssumptionSet]:
    """Make a plan, its usual assumptions and their own tables from a valuation file. Its date and assets stay out."""
    actor.require(Role.ANALYST)
    with problems_as_errors():
        valuation = actuarial.parse(document)
    assumptions = documents.assumptions_from(valuation)
    assumptions.name = name
    _import_tables(actor, valuation, assumptions)
    plan = documents.plan_from(valuation)
    plan.name, plan.assumptions = name, save_assumptions(actor=actor, instance=assumptions)
    return save_plan(actor=actor, instance=plan), assumptions


def export_valuation(
    *, actor: Actor, plan: Plan, assumptions: AssumptionSet, valuation_date: date, assets: float | None = None
) -> documents.Document:
    document = documents.valuation_file(
        plan=plan, assumptions=assumptions, valuation_date=valuation_date, assets=assets
    )
    with problems_as_errors():
        actuarial.parse(document)
    audit.record(actor, "exported", plan, assumptions=assumptions.name)
    return document


def _import_tables(actor: Actor, valuation: actuarial.Valuation, assumptions: AssumptionSet) -> None:
    def store(role: str, kind: str, name: str | None, source: Any) -> None:
        label = label_of(AssumptionSet, role)
        name = name or _("%(table)s of %(plan)s") % {"table": label, "plan": assumptions.name[:100]}
        setattr(assumptions, role, table_from_input(actor=actor, name=name, kind=kind, source=source))

    if isinstance(valuation.assumptions.interest, tuple):
        store("yield_curve", "yield_curve", None, list(valuation.assumptions.interest))
    for role, table in valuation.assumptions.tables().items():
        rates = table.model_dump(mode="json", exclude_none=True, exclude={"name", "scale", "age_shift"})
        store(role, TABLE_KINDS[role][0], table.name, table.table or rates)
