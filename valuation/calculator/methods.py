"""The cost methods as the public pages name and explain them."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext_lazy as _

from web.language import method_name

# The methods that mean something for one person, with names short enough for a column or a legend.
PERSONAL_METHODS = {
    "aan": _("AAN, entry value"),
    "aan_whole": _("AAN, whole benefit"),
    "aan_service": _("AAN, future service"),
    "ean": _("EAN, level amount"),
    "ean_percent": _("EAN, level percent"),
    "ilp": "ILP",
    "puc": "PUC",
    "tuc": "TUC",
}


@dataclass(frozen=True)
class Variant:
    """In the formulas, `_{…}` is a subscript and `^{…}` a superscript."""

    key: str
    normal_cost: str
    liability: str
    explanation: Any

    @property
    def name(self) -> str:
        return method_name(self.key)


@dataclass(frozen=True)
class Family:
    title: Any
    idea: Any
    explanation: Any
    variants: list[Variant]


_LEVEL_LIABILITY = "PVFB_{x} − NC_{x} × ä_{x:r−x}"

FAMILIES = {
    "attained-age-normal": Family(
        _("Attained Age Normal, in three variants"),
        _("Spreads a cost over the years from the member's present age to retirement."),
        _(
            "Three different formulas go by this name, and they give very different figures. They agree on the "
            "period, which runs from the age that the member has attained until retirement. They differ in what is "
            "spread over it. Before comparing two results, check which variant each one uses."
        ),
        [
            Variant(
                "aan",
                "PVFB_{e} / ä_{x:r−x}",
                _LEVEL_LIABILITY,
                _(
                    "Spreads the value that the benefit had at entry. The years that remain get fewer while that "
                    "value stays the same, so the cost climbs steeply near retirement. Paid afresh at every age, it "
                    "collects more than the benefit costs. Izzati and Kartikasari, Auliya et al. and Wardah use it."
                ),
            ),
            Variant(
                "aan_whole",
                "PVFB_{x} / ä_{x:r−x}",
                _LEVEL_LIABILITY,
                _(
                    "Spreads the whole of today's value, as if nothing had been paid yet, so the liability is zero "
                    "until retirement. It answers the question: what would it cost each year to start funding now? "
                    "Paid afresh at every age, it collects far more than the benefit costs. Sandy uses it."
                ),
            ),
            Variant(
                "aan_service",
                "(PVFB_{x} − AL_{x}) / PVFS_{x} × s_{x}",
                "PVFB_{x} × (x − e) / (r − e)",
                _(
                    "The part of the benefit that belongs to past service is the liability. Only the part for future "
                    "service is spread, as a level share of future salaries. This is the method of the textbooks, "
                    "and Purna's default for a fund, where one share is set for all members together."
                ),
            ),
        ],
    ),
    "entry-age-normal": Family(
        "Entry Age Normal",
        _("Sets one level contribution at entry that pays for the whole benefit."),
        _(
            "Look back to the day on which the member joined, and ask what level contribution from then until "
            "retirement would pay for the benefit exactly. That is the normal cost. The liability is the part of the "
            "benefit's value that the contributions still to come will not cover."
        ),
        [
            Variant(
                "ean",
                "PVFB_{e} / ä_{e:r−e}",
                _LEVEL_LIABILITY,
                _("The same amount in every year. It weighs most on the early years, when the salary is lowest."),
            ),
            Variant(
                "ean_percent",
                "PVFB_{e} / PVFS_{e} × s_{x}",
                "PVFB_{x} − NC_{x} / s_{x} × PVFS_{x}",
                _("The same share of salary in every year, so the amount grows as the salary does."),
            ),
        ],
    ),
    "individual-level-premium": Family(
        "Individual Level Premium",
        _("Sets a level premium from the day on which the plan first covers the member."),
        _(
            "It works like the premium of an insurance policy: a level amount that pays for the whole benefit, "
            "including any service before the plan began. So a new plan starts with no liability, and members who "
            "are already near retirement need high premiums."
        ),
        [
            Variant(
                "ilp",
                "PVFB_{a} / ä_{a:r−a}",
                _LEVEL_LIABILITY,
                _(
                    "Here a is the age at which the plan first covered the member. In the calculator that is the "
                    "entry age, so the figures equal those of Entry Age Normal with a level amount."
                ),
            )
        ],
    ),
    "projected-unit-credit": Family(
        "Projected Unit Credit",
        _("Each year pays for an equal slice of the benefit on the salary at retirement."),
        _(
            "Project the salary to retirement, and cut the benefit into one slice for each year of service. The "
            "normal cost is the value of this year's slice, and the liability is the value of the slices already "
            "earned. IAS 19 requires this method for an employer's accounts."
        ),
        [
            Variant(
                "puc",
                "PVFB_{x} / (r − e)",
                "PVFB_{x} × (x − e) / (r − e)",
                _("The cost starts low and rises with age, because each slice has less time left to earn interest."),
            )
        ],
    ),
    "traditional-unit-credit": Family(
        "Traditional Unit Credit",
        _("Each year pays for the growth of the benefit earned on the salary so far."),
        _(
            "Count only what the member has earned by now, on the salary to date and with no future rises. Its value "
            "is the liability. The normal cost pays for one more year of service, and for what this year's rise "
            "adds to all the years before."
        ),
        [
            Variant(
                "tuc",
                "(B_{x+1} − B_{x}) × ä_{r} × D_{r} / D_{x}",
                "B_{x} × ä_{r} × D_{r} / D_{x}",
                _("While salaries rise, it starts cheapest and leaves the most to be paid in the last years."),
            )
        ],
    ),
}

VARIANTS = {variant.key: variant for family in FAMILIES.values() for variant in family.variants}
