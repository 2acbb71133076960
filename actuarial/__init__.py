"""The mathematics of a pension valuation. docs/methods.md has the formulas, and says where each is in the code."""

from actuarial.cash_flows import KINDS
from actuarial.census import EXITS, SEXES, STATUSES, check_census
from actuarial.dates import age_at, months_between, service_months
from actuarial.interest import discount
from actuarial.life_table import commutation
from actuarial.methods import METHODS, Method, methods_for
from actuarial.parsing import basis_warnings, inline, parse, parse_json
from actuarial.person import calculate
from actuarial.problems import InputError, Problem
from actuarial.schema import Valuation
from actuarial.shipped import SHIPPED_TABLES, ShippedTable
from actuarial.sums import Sums
from actuarial.translation import translate
from actuarial.valuing import Part, result_columns, settle, totals, value, value_part
from actuarial.working import Trace, Working, explain_member, explain_person

# Stored with every run. Raise it with any change that can move a result.
ENGINE_VERSION = "1"

__all__ = [
    "ENGINE_VERSION",
    "EXITS",
    "KINDS",
    "METHODS",
    "SEXES",
    "SHIPPED_TABLES",
    "STATUSES",
    "InputError",
    "Method",
    "Part",
    "Problem",
    "ShippedTable",
    "Sums",
    "Trace",
    "Valuation",
    "Working",
    "age_at",
    "basis_warnings",
    "calculate",
    "check_census",
    "commutation",
    "discount",
    "explain_member",
    "explain_person",
    "inline",
    "methods_for",
    "months_between",
    "parse",
    "parse_json",
    "result_columns",
    "service_months",
    "settle",
    "totals",
    "translate",
    "value",
    "value_part",
]
