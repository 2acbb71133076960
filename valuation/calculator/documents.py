"""From the calculator's inputs to a valuation file."""

from dataclasses import replace
from datetime import date
from typing import Any, Literal

from django.utils import timezone
from django.utils.translation import gettext as _

from valuation.calculator.inputs import Inputs, RatesByAge
from valuation.calculator.service_tables import SERVICE_TABLES

Document = dict[str, Any]
Scope = Literal["future_service", "all_service"]


def valuation_file(inputs: Inputs, amendment: Scope | None = None) -> Document:
    """The plan as it stands, or as amended for the given service."""
    # No figure depends on the date: it only places the amendment among the member's ages.
    today = date(timezone.localdate().year, 1, 1)
    earlier = None
    if amendment and inputs.new_accrual is not None and inputs.amendment_age is not None:
        if amendment == "future_service":
            until = today.replace(year=today.year + inputs.amendment_age - inputs.age_today)
            earlier = {"rate": inputs.accrual, "until": until.isoformat()}
        inputs = replace(inputs, accrual=inputs.new_accrual)
    pension = _given(
        payments_per_year=inputs.payments_per_year,
        lump_sum_share=inputs.commuted_share,
        annuity_factor=inputs.annuity_factor,
    )
    return {
        "format_version": 1,
        "valuation_date": today.isoformat(),
        "plan": {"retirement_age": inputs.retirement_age, "pension": pension, "benefits": _benefits(inputs, earlier)},
        "assumptions": _assumptions(inputs),
        "person": _given(
            sex=inputs.sex,
            entry_age=inputs.entry_age,
            age=inputs.age_today,
            annual_salary=inputs.salary,
            salary_age=inputs.age_of_salary,
            past_salary_total=inputs.past_salary_total,
        ),
    }


def mortality_table(name: str, age_shift: int = 0) -> Document:
    return (SERVICE_TABLES.get(name) or {"table": name}) | _given(age_shift=age_shift or None)


def _benefits(inputs: Inputs, earlier: Document | None) -> list[Document]:
    formula = _given(
        salary=inputs.salary_basis,
        average_years=inputs.average_years if inputs.salary_basis == "final_average" else None,
        accrual=inputs.accrual,
        earlier_accrual=earlier,
        # Spread evenly over service, a change for the future would move the benefit already earned.
        attribution="formula" if earlier else None,
    )
    vested = _given(from_service=inputs.vesting_years or None)
    spouse = {"share": inputs.spouse_share} if inputs.death_benefit == "spouse_pension" else {}
    benefits: list[Document] = [
        {"name": _("Retirement"), "on": "retirement", "form": inputs.paid_as},
        {"name": _("Death"), "on": "death", "form": inputs.death_benefit} | vested | spouse,
        {"name": _("Disability"), "on": "disability", "form": inputs.disability_benefit} | vested,
        {"name": _("Withdrawal"), "on": "withdrawal", "form": inputs.withdrawal_benefit} | vested,
    ]
    return [benefit | formula for benefit in benefits if benefit["form"] not in ("", "none")]


def _assumptions(inputs: Inputs) -> Document:
    pensioners = mortality_table(inputs.pensioner_table, inputs.age_shift) if inputs.pensioner_table else None
    return _given(
        interest=inputs.interest,
        salary_growth=inputs.salary_growth,
        merit=inputs.merit or None,
        mortality=mortality_table(inputs.table, inputs.age_shift),
        pensioner_mortality=pensioners,
        withdrawal=_exit_table(inputs.withdrawal_rates, inputs),
        disability=_exit_table(inputs.disability_rates, inputs),
        salary_at_exit=inputs.salary_at_exit,
    )


def _exit_table(steps: RatesByAge, inputs: Inputs) -> Document | None:
    if not steps:
        return None
    rates = [
        next((rate for start, rate in reversed(steps) if start <= age), 0)
        for age in range(inputs.entry_age, inputs.retirement_age)
    ]
    return {"by": "age", "first": inputs.entry_age, "all": rates}


def _given(**values: Any) -> Document:
    return {key: value for key, value in values.items() if value is not None}
