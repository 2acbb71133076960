"""What a valuation expects of the year that follows its date, and what it would pay on each kind of exit."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from actuarial.arrays import Floats
from actuarial.basis import Basis
from actuarial.careers import Careers
from actuarial.census import EXITS, Census
from actuarial.cohorts import gather
from actuarial.dates import age_at
from actuarial.rules import covered_at_retirement
from actuarial.schema import LAST_TABLE_ROW, Exit, Table, Valuation
from actuarial.valuing import value_part

_EXIT_TIMES = {"start": 0.0, "middle": 0.5, "end": 1.0}
_NEVER, _ALWAYS = (Table(first=0, all=(rate,) * LAST_TABLE_ROW) for rate in (0, 1))


class Expected(NamedTuple):
    """An entry for each active member."""

    exits: dict[Exit, Floats]  # the probability of each
    salary_rise: Floats  # s(1) / s(0)


def expected(valuation: Valuation, active: pd.DataFrame) -> Expected:
    basis = Basis(valuation)
    cohorts, members = gather(basis, Census(active, valuation.valuation_date), slice(None))
    careers = Careers(basis, cohorts)

    def each_member(grid: Floats, years_on: int = 0) -> Floats:
        return careers.at(grid, careers.age[None] + years_on)[0][careers.of_cohort][members.cohort]

    staying = 1 - each_member(careers.rates["retirement"])
    exits = {kind: each_member(careers.rates[kind]) * (1 if kind == "retirement" else staying) for kind in EXITS}
    return Expected(exits, each_member(careers.salary, 1))


def value_on_exit(valuation: Valuation, active: pd.DataFrame, kind: Exit) -> Floats:
    """The present value of each member's benefits, if this is how they leave."""
    return value_part(_certain(valuation, kind), active).members["pvfb"].to_numpy()


def paid_to_leavers(valuation: Valuation, leavers: pd.DataFrame, kind: Exit) -> dict[float, float]:
    """What the plan's formula pays within the year, by time, to members who left this way."""
    plan, age = valuation.plan, _ages(valuation, leavers)
    # At the retirement age any exit is a retirement. One who retires too young for a benefit does so a year older.
    due = age >= plan.retirement_age
    groups: list[tuple[Exit, Any, float]]
    if kind == "retirement":
        at_once = due | covered_at_retirement(plan, age)
        groups = [(kind, at_once, 0.0), (kind, ~at_once, 1.0)]
    else:
        groups = [("retirement", due, 0.0), (kind, ~due, _EXIT_TIMES[valuation.assumptions.exit_timing])]
    paid = dict.fromkeys(_EXIT_TIMES.values(), 0.0)
    for way, chosen, start in groups:
        for time, amount in _paid(_certain(valuation, way), leavers[chosen], start).items():
            paid[time] += amount
    return paid


def paid_to_pensioners(valuation: Valuation, out_of_service: pd.DataFrame) -> dict[float, float]:
    """The year's expected payments, by time."""
    waiting = (out_of_service["status"] == "deferred") & (
        _ages(valuation, out_of_service) < valuation.plan.retirement_age
    )
    return _paid(valuation, out_of_service[~waiting], 0.0)


def _paid(valuation: Valuation, members: pd.DataFrame, start: float) -> dict[float, float]:
    """For members whose payments start at this time."""
    if members.empty:
        return {}
    flows = value_part(valuation, members, cash_flows=True).sums.cash_flows.groupby("time")["payments"].sum()
    paid = {start: float(flows.get(start, 0))}
    if start == 0:
        # At time 1, the last of this year's instalments fall together with the first of next year's.
        pension = valuation.plan.pension
        late = (pension.payments_per_year - 1) / (2 * pension.payments_per_year)
        paid[1.0] = float(flows.get(1.0, 0)) * late / (late + (1 - late) * (1 + pension.increase))
    return paid


def _certain(valuation: Valuation, kind: Exit) -> Valuation:
    """The basis on which everyone leaves this way as soon as they can, and only its benefits are paid."""
    plan, assumptions = valuation.plan, valuation.assumptions
    tables: dict[str, Any] = {"mortality": _NEVER, "disability": None, "withdrawal": None, "retirement": None}
    if kind == "retirement":
        covered = covered_at_retirement(plan, np.arange(plan.retirement_age))
        tables[kind] = Table(first=0, all=tuple(covered.astype(float).tolist()))
    else:
        tables["mortality" if kind == "death" else kind] = _ALWAYS
    tables["pensioner_mortality"] = assumptions.pensioner_mortality or assumptions.mortality
    benefits = tuple(benefit for benefit in plan.benefits if benefit.on == kind)
    return valuation.model_copy(
        update={
            "plan": plan.model_copy(update={"benefits": benefits}),
            "assumptions": assumptions.model_copy(update=tables),
        }
    )


def _ages(valuation: Valuation, members: pd.DataFrame) -> Any:
    return age_at(members["birth_date"].to_numpy(), valuation.valuation_date, valuation.assumptions.age_rule)
