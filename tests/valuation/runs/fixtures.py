"""Finished runs, for any test. pyproject.toml loads this module as a plugin."""

import json
from datetime import date
from pathlib import Path

import pytest

PLANS = Path(__file__).parents[2] / "cases" / "plans"


def case_document(name="pension-fund"):
    return json.loads((PLANS / f"{name}.json").read_text())


def case_census():
    import pandas as pd

    return pd.read_csv(PLANS / "census.csv", dtype={"id": str}, parse_dates=["birth_date", "hire_date"])


@pytest.fixture
def queue_run(analyst):
    """`queue_run(case, census=frame, plan=existing, **start_run's arguments)`. No worker has seen the run yet.

    `case` is a name in tests/cases/plans or a valuation file, which also gives the date and the assets.
    """
    from valuation.census.services import create_census
    from valuation.plans.services import import_valuation
    from valuation.runs.services import start_run

    def queue(case="pension-fund", *, census=None, plan=None, actor=analyst, **arguments):
        document = case_document(case) if isinstance(case, str) else case
        day = arguments.get("valuation_date") or date.fromisoformat(document["valuation_date"])
        plan = plan or import_valuation(actor=actor, name="Dana Pensiun", document=document)[0]
        frame = case_census() if census is None else census
        stored = create_census(actor=actor, plan=plan, name=f"Census {day.year}", date=day, frame=frame)
        return start_run(actor=actor, census=stored, **{"assets": document.get("assets"), **arguments})

    return queue


def worked(run):
    """The run once the workers have nothing left to do."""
    from jobs.worker import work_until_idle

    work_until_idle()
    return type(run).objects.get(pk=run.pk)


@pytest.fixture
def make_run(queue_run):
    """Like `queue_run`, and does the work."""
    return lambda *arguments, **keywords: worked(queue_run(*arguments, **keywords))


@pytest.fixture
def run(make_run):
    """The pension-fund case, finished. `analyst` started it."""
    return make_run()
