"""The reference cases, and small files and censuses to vary."""

import json
from pathlib import Path

import pandas as pd

CASES = Path(__file__).parent.parent / "cases"
PLANS = ["amended-plan", "four-exits", "pension-fund", "severance"]


def document(name):
    return json.loads(next(CASES.glob(f"*/{name}.json")).read_text())


def census():
    return pd.read_csv(CASES / "plans/census.csv", dtype={"id": str}, parse_dates=["birth_date", "hire_date"])


def plain_file(*benefits, plan=None, **assumptions):
    return {
        "valuation_date": "2025-12-31",
        "plan": {"retirement_age": 58, "benefits": list(benefits) or [{"on": "retirement", "accrual": 0.02}]}
        | (plan or {}),
        "assumptions": {"interest": 0.08, "mortality": "tmi-2019"} | assumptions,
    }


def members(*changes):
    """A man of 40 with ten years of service, once for each set of changes."""
    usual = {"sex": "male", "birth_date": "1985-12-31", "hire_date": "2016-01-01", "annual_salary": 1e8}
    return pd.DataFrame([{"id": f"m{place}"} | usual | change for place, change in enumerate(changes or [{}])])
