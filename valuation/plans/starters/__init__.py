"""The templates from which a new plan starts. Each is a valuation file in this folder."""

import json
from dataclasses import dataclass
from importlib import resources
from typing import TYPE_CHECKING, Any

from django.utils.translation import gettext, gettext_lazy, gettext_noop

if TYPE_CHECKING:
    from django.utils.functional import _StrOrPromise

# The names of the benefits in those files, listed for the translators' sake.
_BENEFIT_NAMES = [
    gettext_noop("Death"),
    gettext_noop("Death grant"),
    gettext_noop("Flat supplement"),
    gettext_noop("Normal and early retirement"),
    gettext_noop("Pension"),
    gettext_noop("Refund of contributions"),
    gettext_noop("Separation pay"),
    gettext_noop("Widow or widower"),
]


@dataclass(frozen=True)
class Starter:
    key: str
    title: "_StrOrPromise"
    summary: "_StrOrPromise"

    def document(self) -> dict[str, Any]:
        document = json.loads(resources.files(__name__).joinpath(f"{self.key}.json").read_bytes())
        for benefit in document["plan"]["benefits"]:
            benefit["name"] = gettext(benefit["name"])
        return document


STARTERS = {
    starter.key: starter
    for starter in (
        Starter(
            "pension-fund",
            gettext_lazy("Employer's pension fund"),
            gettext_lazy("Monthly pensions on retirement, death, disability and withdrawal, with limits."),
        ),
        Starter(
            "severance",
            gettext_lazy("Severance under PP 35/2021"),
            gettext_lazy("Lump sums in months of salary, for an employer's accounts. Its yield curve is made up."),
        ),
        Starter(
            "amended-plan",
            gettext_lazy("Amended plan"),
            gettext_lazy("A final average pension whose accrual rate changed on a date, with a flat supplement."),
        ),
        Starter(
            "final-salary",
            gettext_lazy("Plain final-salary plan"),
            gettext_lazy("One pension at retirement, to build on."),
        ),
    )
}
