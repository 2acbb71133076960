"""Reading inputs from an address, and writing them back to one."""

from collections.abc import Iterator, Mapping
from dataclasses import MISSING, asdict, fields
from typing import Any, NamedTuple

from django import forms
from django.urls import reverse
from django.utils import translation
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from actuarial import InputError
from valuation.calculator.inputs import Inputs
from valuation.calculator.methods import PERSONAL_METHODS
from valuation.calculator.questions import Questions
from valuation.calculator.service_tables import SERVICE_TABLES
from web import conditions
from web.language import method_name, reader_language

DEFAULTS = {field.name: field.default for field in fields(Inputs) if field.default is not MISSING}
ESSENTIALS = ["salary", "entry_age", "retirement_age", "interest"]
AMENDMENT = ["new_accrual", "amendment_age"]
_GROUPS = [
    (_("Member and salary"), "sex age salary_age salary_growth merit"),
    (
        _("Retirement benefit"),
        "accrual salary_basis average_years past_salary_total salary_at_exit "
        "paid_as payments_per_year annuity_factor commuted_share",
    ),
    (_("Mortality"), "table pensioner_table age_shift"),
    (
        _("Leaving before retirement"),
        "withdrawal_rates withdrawal_benefit disability_rates disability_benefit "
        "death_benefit spouse_share vesting_years",
    ),
]
_ALWAYS_STATED = ["sex", "salary_growth", "accrual", "paid_as", "payments_per_year", "table"]
_ENGINE_KEYS = {"assumptions.mortality": "table", "assumptions.pensioner_mortality": "pensioner_table"}


class Group(NamedTuple):
    title: Any
    fields: list[forms.BoundField]
    given: list[tuple[Any, str]]
    has_errors: bool


class CalculatorForm(Questions):
    cost_method = forms.ChoiceField(
        label=_("Method"), required=False, choices=lambda: [(key, method_name(key)) for key in PERSONAL_METHODS]
    )

    def __init__(self, query: Mapping[str, str] | None = None, *, initial: Mapping[str, Any] | None = None) -> None:
        """What `query` leaves out takes its default."""
        super().__init__(None if query is None else {}, initial=DEFAULTS | dict(initial or {}))
        if query is not None:
            defaults = {name: _as_text(self.fields[name], self.initial.get(name)) for name in self.fields}
            typed = defaults | {name: query[name] for name in self.fields if name in query}
            # A field that the page hides could not show its error.
            self.data = {name: (typed if self._applies(name, typed) else defaults)[name] for name in typed}

    @classmethod
    def showing(cls, inputs: Inputs) -> "CalculatorForm":
        return cls(initial=asdict(inputs))

    @property
    def inputs(self) -> Inputs:
        return Inputs(**self.cleaned_data)

    def clean(self) -> None:
        for name, message in self._contradictions(self.cleaned_data):
            if name not in self.errors:
                self.add_error(name, message)

    def refuse(self, error: InputError) -> None:
        """Show the engine's reasons beside the fields that they are about."""
        for problem in error.problems:
            self.add_error(_ENGINE_KEYS.get(problem.key or ""), problem.cause(reader_language()))

    def essentials(self) -> list[forms.BoundField]:
        return [self[name] for name in ESSENTIALS]

    def extras(self) -> list[forms.BoundField]:
        """The fields that belong to one page of results. The main form carries them along unseen."""
        return [self[name] for name in (*AMENDMENT, "cost_method")]

    def amendment_has_errors(self) -> bool:
        return any(name in self.errors for name in AMENDMENT)

    def groups(self) -> Iterator[Group]:
        for title, names in _GROUPS:
            members = [self[name] for name in names.split()]
            yield Group(title, members, list(self.in_words(names.split())), any(field.errors for field in members))

    def summary(self) -> list[tuple[Any, str]]:
        """The inputs that matter most, and every other one that is not at its default."""
        changed = {name for name in DEFAULTS if self.initial[name] != DEFAULTS[name]} - {*AMENDMENT, "cost_method"}
        if self.initial["death_benefit"] == "spouse_pension":
            changed.add("spouse_share")
        return list(self.in_words([name for name in self.fields if name in {*ESSENTIALS, *_ALWAYS_STATED, *changed}]))

    def in_words(self, names: list[str] | None = None) -> Iterator[tuple[Any, str]]:
        """The label and value of each field that has a value and applies."""
        values = {field.name: field.value() for field in self}
        for name in names or self.fields:
            field, value = self.fields[name], values[name]
            unit, text = getattr(field, "unit", ""), dict(getattr(field, "choices", [])).get(value, value)
            if text not in (None, "") and self._applies(name, values):
                yield field.label, f"Rp\N{NO-BREAK SPACE}{text}" if unit == "Rp" else f"{text}{unit}"

    def _applies(self, name: str, values: Mapping[str, Any]) -> bool:
        return conditions.holds(getattr(self.fields[name], "when", ""), values)

    @staticmethod
    def _contradictions(given: dict[str, Any]) -> Iterator[tuple[str, Any]]:
        entry, retirement = given.get("entry_age"), given.get("retirement_age")
        if entry and retirement:
            if retirement <= entry:
                yield "retirement_age", _("The retirement age must be above the entry age.")
                return
            for name, last in (("age", retirement), ("salary_age", retirement), ("amendment_age", retirement - 1)):
                if given.get(name) and not entry <= given[name] <= last:
                    yield name, _("Enter an age from %(first)s to %(last)s.") % {"first": entry, "last": last}
            if given.get("past_salary_total") and (given.get("age") or entry) == entry:
                yield "age", _("Past earnings need an age today that is above the entry age.")
        for name, other in (AMENDMENT, AMENDMENT[::-1]):
            if given.get(name) is None and given.get(other) is not None:
                yield name, _("An amendment needs both the new rate and the age.")
        for cause in ("withdrawal", "disability"):
            if given.get(f"{cause}_benefit") and not given.get(f"{cause}_rates"):
                yield f"{cause}_rates", _("Enter a rate: without one, this benefit is never paid.")
        if given.get("death_benefit") and given.get("table") in SERVICE_TABLES:
            yield "death_benefit", _("A service table counts every kind of exit, so it can't value a death benefit.")
        early = [given.get(f"{cause}_benefit") for cause in ("death", "disability", "withdrawal")]
        if given.get("paid_as") == "none" and not any(early):
            yield "paid_as", _("Choose a benefit on retirement, or one on leaving before it.")


def parameters(inputs: Inputs) -> dict[str, str]:
    """The inputs that differ from their defaults, as an address holds them in any language."""
    return {
        name: _as_text(CalculatorForm.base_fields[name], value)
        for name, value in asdict(inputs).items()
        if value != DEFAULTS.get(name)
    }


def address(inputs: Inputs, page: str = "result") -> str:
    return f"{reverse(f'calculator:{page}')}?{urlencode(parameters(inputs))}"


def _as_text(field: forms.Field, value: Any) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    with translation.override("en"):
        return str(field.prepare_value(value)).replace(",", "")
