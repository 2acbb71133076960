"""Errors and warnings as data, so that they can be stored and then worded in the reader's language."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Self

from actuarial.translation import N_, translate
from actuarial.wording import WORDING

LONGEST_VALUE = 60
PROBLEMS_IN_A_SUMMARY = 20


@dataclass(frozen=True)
class Problem:
    """What is wrong (a code and its parameters), where (a key, or a row and a column) and the value found there."""

    code: str
    params: Mapping[str, Any] = field(default_factory=dict)
    key: str | None = None
    row: int | None = None
    column: str | None = None
    value: str | None = None

    def place(self, language: str = "en") -> str:
        parts = [self.key] if self.key else []
        if self.row is not None:
            parts.append(translate(N_("row %(row)s"), language) % {"row": self.row})
        if self.column:
            parts.append(translate(N_("column %(column)s"), language) % {"column": self.column})
        return ", ".join(parts)

    def cause(self, language: str = "en") -> str:
        """The sentence without its place, for a form field or a table of problems."""
        return translate(WORDING[self.code], language) % self.params

    def message(self, language: str = "en") -> str:
        place = self.place(language) + (f" ({self.value})" if self.value else "")
        return f"{place.strip()}: {self.cause(language)}" if place else self.cause(language)

    def to_json(self) -> dict[str, Any]:
        return {name: value for name, value in asdict(self).items() if value not in (None, {})}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        return cls(**data)


class InputError(ValueError):
    """The input can't be valued. `problems` holds every reason that was found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(problem.message() for problem in self.problems[:PROBLEMS_IN_A_SUMMARY])


def quoted(value: object) -> str:
    """A user's value as short printable text."""
    text = str(value)
    text = text if len(text) <= LONGEST_VALUE else text[: LONGEST_VALUE - 1] + "…"
    return "".join(letter if letter.isprintable() else "\ufffd" for letter in text)
