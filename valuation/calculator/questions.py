"""The calculator's fields, with their wording and limits. forms.py holds what the form does with them."""

from typing import Any, TypeVar

from django import forms
from django.utils.translation import gettext_lazy as _

from actuarial.shipped import SHIPPED_TABLES
from valuation.calculator.fields import RatesByAgeField, WholeField
from web.fields import AmountField, NumberField, PercentField

YOUNGEST, OLDEST = 10, 80
LARGEST_SALARY = 10**13

_Field = TypeVar("_Field", bound=forms.Field)
_SHIPPED = [(name, table.title) for name, table in SHIPPED_TABLES.items() if table.kind == "mortality"]
_SERVICE = [
    ("hukama-2025", _("Service table of Hukama et al. (2025)")),
    ("hukama-2025-to-58", _("Service table of Hukama et al., last year adjusted")),
]
_NONE = ("", _("None"))
_LUMP_SUM = ("lump_sum", _("Lump sum"))
_PENSION = ("pension", _("Life pension"))


def _with(field: _Field, **attributes: str) -> _Field:
    """`unit` is shown beside the field, and `when` names the choice without which it doesn't apply."""
    vars(field).update(attributes)
    return field


def _age(label: Any, help_text: Any, *, required: bool = False) -> WholeField:
    return WholeField(label=label, help_text=help_text, required=required, min_value=YOUNGEST, max_value=OLDEST)


def _choice(label: Any, help_text: Any, *choices: tuple[str, Any]) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, help_text=help_text, choices=choices, required=bool(choices[0][0]))


def _rate(label: Any, help_text: Any) -> PercentField:
    return PercentField(label=label, help_text=help_text, min_value=-0.1, max_value=0.5)


def _share(label: Any, help_text: Any, *, required: bool = True, lowest: float = 0) -> PercentField:
    return PercentField(label=label, help_text=help_text, required=required, min_value=lowest, max_value=1)


class Questions(forms.Form):
    salary = _with(
        AmountField(
            label=_("Yearly salary"),
            help_text=_("Pensionable salary for a whole year, such as 36,000,000."),
            min_value=1,
            max_value=LARGEST_SALARY,
        ),
        unit="Rp",
    )
    entry_age = _age(_("Entry age"), _("The age on joining the plan."), required=True)
    retirement_age = _age(_("Retirement age"), _("The plan's normal retirement age."), required=True)
    interest = _rate(_("Interest rate"), _("What the fund earns in a year, such as 4.5."))

    sex = _choice(
        _("Sex"), _("Chooses the column of the mortality table."), ("male", _("Male")), ("female", _("Female"))
    )
    age = _age(_("Age today"), _("The age at which to value. Empty means the entry age."))
    salary_age = _age(_("Age at which the salary is earned"), _("Empty means the age today."))
    salary_growth = _rate(_("Salary growth"), _("The general rise in each year."))
    merit = _choice(
        _("Merit scale"),
        _("Rises for seniority, on top of the general rise."),
        _NONE,
        *((name, table.title) for name, table in SHIPPED_TABLES.items() if table.kind == "merit"),
    )

    accrual = _share(_("Accrual rate"), _("The share of salary earned by each year of service."), lowest=0.0001)
    salary_basis = _choice(
        _("Salary basis"),
        _("The salary to which the accrual rate applies."),
        ("final", _("Final salary")),
        ("final_average", _("Final average")),
        ("career_average", _("Career average")),
    )
    average_years = _with(
        WholeField(label=_("Years averaged"), help_text=_("The last so many salaries."), min_value=1, max_value=50),
        when="salary_basis=final_average",
    )
    past_salary_total = _with(
        AmountField(
            label=_("Past earnings"),
            help_text=_("All salaries from entry until today. Empty means that they follow the salary growth."),
            required=False,
            min_value=1,
            max_value=100 * LARGEST_SALARY,
        ),
        unit="Rp",
        when="salary_basis=career_average",
    )
    salary_at_exit = _choice(
        _("Last salary counted"),
        _("Whether the rise on the day of retirement counts."),
        ("last_year", _("That of the last year worked")),
        ("current", _("That at the retirement age")),
    )
    paid_as = _choice(
        _("Paid at retirement as"),
        _("A life pension pays the amount every year. A lump sum pays it once."),
        _PENSION,
        _LUMP_SUM,
        ("none", _("No retirement benefit")),
    )
    payments_per_year = WholeField(
        label=_("Payments a year"),
        help_text=_("12 for a monthly pension, 1 for a yearly one."),
        min_value=1,
        max_value=365,
    )
    annuity_factor = _with(
        NumberField(
            label=_("Fixed annuity factor"),
            help_text=_("The price of a yearly pension of 1. Empty means that it comes from the table."),
            required=False,
            min_value=0.01,
            max_value=100,
        ),
        when="paid_as=pension",
    )
    commuted_share = _with(
        _share(
            _("Commuted share"), _("The part of the pension taken as cash at retirement, often 20."), required=False
        ),
        when="paid_as=pension",
    )

    table = _choice(_("Mortality table"), _("Gives the chance of living to each age."), *_SHIPPED, *_SERVICE)
    pensioner_table = _choice(
        _("Table after leaving service"),
        _("A life pension needs a table that runs to the end of life."),
        ("", _("The same table")),
        *_SHIPPED,
    )
    age_shift = WholeField(
        label=_("Age shift"),
        help_text=_("1 reads the rates of one year older, and -1 those of one year younger."),
        min_value=-15,
        max_value=15,
        widget=forms.TextInput,  # A phone's number pad has no minus sign.
    )

    withdrawal_rates = RatesByAgeField(
        label=_("Withdrawal rate"),
        help_text=_("Who resigns each year: one rate, or rates from given ages, such as 20: 10; 35: 4; 50: 0."),
        required=False,
    )
    withdrawal_benefit = _choice(
        _("Withdrawal benefit"),
        _("The amount earned so far. A deferred pension starts at the retirement age."),
        _NONE,
        ("deferred_pension", _("Deferred pension")),
        _LUMP_SUM,
    )
    disability_rates = RatesByAgeField(
        label=_("Disability rate"),
        help_text=_("Who leaves disabled each year, written in the same way."),
        required=False,
    )
    disability_benefit = _choice(
        _("Disability benefit"), _("The amount earned so far, paid from leaving."), _NONE, _PENSION, _LUMP_SUM
    )
    death_benefit = _choice(
        _("Death benefit"),
        _("The amount earned so far. Deaths follow the mortality table."),
        _NONE,
        ("spouse_pension", _("Spouse's pension")),
        _LUMP_SUM,
    )
    spouse_share = _share(
        _("Spouse's share"),
        _("Of the member's pension. Every member is taken to have a spouse of the same age."),
        lowest=0.01,
    )
    vesting_years = WholeField(
        label=_("Years of service needed"),
        help_text=_("For the benefits on death, disability and withdrawal."),
        min_value=0,
        max_value=50,
    )

    new_accrual = _share(_("New accrual rate"), _("The rate after the amendment."), required=False)
    amendment_age = _age(_("Age at the amendment"), _("The member's age when the rate changes."))
