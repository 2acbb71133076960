"""What the form that starts a run offers before anything is typed."""

from typing import Any

from accounts.access import Actor
from valuation.census.models import Census
from valuation.plans.models import Plan
from valuation.runs.models import Run


def suggested_inputs(actor: Actor, *, plan: Plan | None = None, census: Census | None = None) -> dict[str, Any]:
    """The plan's newest census at its own date, and the usual assumptions. Assets are never guessed."""
    censuses = Census.objects.of(actor).order_by("-date", "-pk")
    census = census or (plan and censuses.filter(plan=plan).first()) or (None if plan else censuses.first())
    plan = plan or (census.plan if census else None)
    return {
        "plan": plan,
        "assumptions": plan and plan.assumptions,
        "census": census,
        "valuation_date": census and census.date,
    }


def same_inputs(run: Run) -> dict[str, Any]:
    """The choices that a run was started with. The plan, assumptions and census are as they are today."""
    return {name: getattr(run, name) for name in ("plan", "assumptions", "census", "valuation_date", "assets")}
