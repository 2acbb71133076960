"""Fields are named after the valuation file's keys. The engine checks their values: see checks.py."""

from valuation.plans.models.assumptions import TABLE_KINDS, AssumptionSet
from valuation.plans.models.benefits import Benefit
from valuation.plans.models.plans import Plan

__all__ = ["TABLE_KINDS", "AssumptionSet", "Benefit", "Plan"]
