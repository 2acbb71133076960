"""What the parts of a census add up to. Adding is exact, so their order changes nothing."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, TypeVar

import pandas as pd

from actuarial.arrays import exact_sum
from actuarial.cash_flows import KINDS
from actuarial.problems import Problem

Key = TypeVar("Key")
Flows = Mapping[tuple[float, str], Fraction]  # by time and kind


@dataclass(frozen=True)
class Sums:
    """`Sums()` is that of no members."""

    valued: int = 0
    exited: int = 0
    amounts: Mapping[str, Fraction] = field(default_factory=dict)
    warnings: list[Problem] = field(default_factory=list)
    payments: Flows = field(default_factory=dict)
    accrued_payments: Flows = field(default_factory=dict)

    @classmethod
    def of(cls, members: pd.DataFrame) -> "Sums":
        """The count and the amounts of some members' results."""
        names = [name for name, kind in members.dtypes.items() if kind == "float64" and name not in ("id", "service")]
        return cls(len(members), amounts={str(name): exact_sum(members[name].to_numpy()) for name in names})

    def __add__(self, other: "Sums") -> "Sums":
        return Sums(
            self.valued + other.valued,
            self.exited + other.exited,
            _added(self.amounts, other.amounts),
            merged([*self.warnings, *other.warnings]),
            _added(self.payments, other.payments),
            _added(self.accrued_payments, other.accrued_payments),
        )

    @property
    def cash_flows(self) -> pd.DataFrame:
        """A row for each time and kind that has a payment, in ascending order."""
        rows = [(*key, float(self.payments[key]), float(self.accrued_payments[key])) for key in self._flow_keys()]
        types = {"time": "float64", "kind": "str", "payments": "float64", "accrued_payments": "float64"}
        return pd.DataFrame(rows, columns=list(types)).astype(types)

    def to_json(self) -> dict[str, Any]:
        """Exact fractions are written as text."""
        return {
            "valued": self.valued,
            "exited": self.exited,
            "amounts": {name: str(amount) for name, amount in self.amounts.items()},
            "warnings": [warning.to_json() for warning in self.warnings],
            "cash_flows": [
                [*key, str(self.payments[key]), str(self.accrued_payments[key])] for key in self._flow_keys()
            ],
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Sums":
        return cls(
            data["valued"],
            data["exited"],
            {name: Fraction(amount) for name, amount in data["amounts"].items()},
            [Problem.from_json(warning) for warning in data["warnings"]],
            {(float(time), kind): Fraction(paid) for time, kind, paid, _accrued in data["cash_flows"]},
            {(float(time), kind): Fraction(accrued) for time, kind, _paid, accrued in data["cash_flows"]},
        )

    def _flow_keys(self) -> list[tuple[float, str]]:
        return sorted(self.payments, key=lambda key: (key[0], KINDS.index(key[1])))


def merged(warnings: Iterable[Problem]) -> list[Problem]:
    """Each warning once, in a fixed order, with the counts of members added up."""
    found: dict[str, Problem] = {}
    for warning in warnings:
        identity = json.dumps([warning.key or "", warning.code, {**warning.params, "count": 0}], sort_keys=True)
        if identity in found and "count" in warning.params:
            warning = replace(warning, params={"count": found[identity].params["count"] + warning.params["count"]})
        found[identity] = warning
    return [found[identity] for identity in sorted(found)]


def _added(first: Mapping[Key, Fraction], second: Mapping[Key, Fraction]) -> dict[Key, Fraction]:
    return {**first, **{key: first[key] + amount if key in first else amount for key, amount in second.items()}}
