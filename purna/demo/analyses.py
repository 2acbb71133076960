"""What the demo's analyst went on to do with its runs. The accounts' figures are made up to look like the runs'."""

from typing import Any

from django.utils.translation import gettext as _

from accounts.access import Actor
from jobs.worker import work_until_idle
from valuation.reports import stored
from valuation.reports.services import analyses
from valuation.runs.models import Run


def propose_amendment(actor: Actor, run: Run) -> None:
    for name, future_only in ((_("Lower accrual, future service"), True), (_("Lower accrual, all service"), False)):
        analyses.start_scenario(actor=actor, run=run, name=name, accrual=0.0225, future_service_only=future_only)


def analyse(actor: Actor, first: Run, second: Run) -> None:
    analyses.start_sensitivities(actor=actor, run=second)
    movement = analyses.start_movement(actor=actor, run=second)
    work_until_idle()
    movement.refresh_from_db()
    paid = round(-movement.result["lines"]["puc"]["benefits_paid"], -6)
    normal_cost, obligation = stored.whole(first).cost("puc")
    earlier: dict[str, Any] = {
        "opening_obligation": round(0.92 * obligation, -6),
        "service_cost": round(normal_cost, -6),
    }
    earlier["opening_rate"] = first.document["assumptions"]["interest"] + 0.0025
    analyses.start_accounts(
        actor=actor, run=first, **earlier, **_payments(first, 0.9 * paid, 0.92 * (first.assets or 0))
    )
    work_until_idle()
    analyses.start_accounts(actor=actor, run=second, opening=first, **_payments(second, paid, first.assets or 0))
    work_until_idle()


def _payments(run: Run, benefits: float, opening_assets: float) -> dict[str, Any]:
    due = stored.position(run)["contributions"] if run.assets else {"employer": 0, "members": 0}
    return {
        "benefits_paid": round(benefits, -6),
        "employer_contributions": round(0.95 * due["employer"], -6),
        "member_contributions": round(0.95 * due["members"], -6),
        "opening_assets": round(opening_assets, -6),
        "closing_assets": run.assets or 0,
    }
