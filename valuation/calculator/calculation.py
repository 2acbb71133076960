"""One person's figures, as the engine gives them."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import actuarial
from valuation.calculator.documents import Scope, valuation_file
from valuation.calculator.inputs import Inputs
from web.language import reader_language


class Calculation:
    """Raises `actuarial.InputError` where the engine can't value the inputs."""

    def __init__(self, inputs: Inputs, amendment: Scope | None = None) -> None:
        self.inputs = inputs
        self.document = valuation_file(inputs, amendment)
        self.valuation = actuarial.parse(self.document)
        self.result = actuarial.calculate(self.valuation)
        self.rows: dict[int, dict[str, float]] = {row["age"]: row for row in self.result["schedule"]}

    @property
    def today(self) -> dict[str, float]:
        return self.rows[self.inputs.age_today]

    @property
    def working_ages(self) -> range:
        return range(self.inputs.entry_age, self.inputs.retirement_age)

    @property
    def warnings(self) -> list[str]:
        problems = map(actuarial.Problem.from_json, self.result["warnings"])
        # Where the visitor chose to have no retirement benefit, its absence is no news.
        return [problem.cause(reader_language()) for problem in problems if problem.code != "person_without_benefit"]

    def column(self, name: str, ages: range) -> list[float]:
        return [self.rows[age][name] for age in ages]

    def outlooks(self, age: int) -> dict[str, Any]:
        """The engine's working at this age: the member followed from "now", and from "entry"."""
        return actuarial.explain_person(self.valuation, age).outlooks

    @cached_property
    def from_entry(self) -> Any:
        return self.outlooks(self.inputs.age_today)["entry"]

    @cached_property
    def retirement(self) -> Any:
        return retirement_in(self.outlooks(self.inputs.retirement_age)["now"])

    def retiring_at(self, age: int) -> Inputs:
        """The same member, on the same path of salaries, in a plan with this retirement age."""
        inputs = self.inputs
        past = inputs.past_salary_total
        if past and age < inputs.age_today:
            earned = self.column("salary", range(inputs.entry_age, inputs.age_today))
            past *= sum(earned[: age - inputs.entry_age]) / sum(earned)
        today = min(age, inputs.age_today)
        return replace(inputs, retirement_age=age, age=today, salary_age=inputs.age_of_salary, past_salary_total=past)


def retirement_in(trace: Any) -> Any:
    """The retirement benefit's row of the working, with its `base`, `amount` and `worth`, or None if there is none."""
    return next(trace.exits[trace.exits.on == "retirement"].itertuples(), None)
