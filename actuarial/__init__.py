"""The mathematics of a pension valuation. docs/methods.md has the formulas, and says where each is in the code."""

from actuarial.census import EXITS, SEXES, STATUSES, check_census
from actuarial.dates import age_at, months_between, service_months
from actuarial.methods import METHODS, Method, methods_for
from actuarial.parsing import basis_warnings, inline, parse, parse_json
from actuarial.problems import InputError, Problem
from actuarial.schema import Valuation
from actuarial.shipped import SHIPPED_TABLES, ShippedTable
from actuarial.translation import translate

# Stored with every run. Raise it with any change that can move a result.
ENGINE_VERSION = "1"

__all__ = [
    "ENGINE_VERSION",
    "EXITS",
    "METHODS",
    "SEXES",
    "SHIPPED_TABLES",
    "STATUSES",
    "InputError",
    "Method",
    "Problem",
    "ShippedTable",
    "Valuation",
    "age_at",
    "basis_warnings",
    "check_census",
    "inline",
    "methods_for",
    "months_between",
    "parse",
    "parse_json",
    "service_months",
    "translate",
]
