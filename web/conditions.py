"""Fields that apply only while other fields have certain values. pages.js hides them by the same conditions."""

from collections.abc import Mapping
from typing import Any


def holds(condition: str, values: Mapping[str, Any]) -> bool:
    """`"salary=final|career_average merit!="`: the salary is one of those two, and a merit scale is chosen."""
    return all(_clause_holds(clause, values) for clause in condition.split())


def _clause_holds(clause: str, values: Mapping[str, Any]) -> bool:
    name, options = clause.split("=")
    value = values.get(name.removesuffix("!")) or ""
    return (str(value) in options.split("|")) != name.endswith("!")
