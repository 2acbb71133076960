"""What a service raises besides Django's ValidationError and PermissionDenied, and how problems are worded."""

from collections.abc import Iterable
from typing import Protocol

from django.core.exceptions import ValidationError

from web.language import reader_language


class ConflictError(Exception):
    """The request was sound, but the object's present state forbids it. The message is for the user."""


class StaleError(ConflictError):
    """Somebody else changed the object after this editor read it."""


class Problem(Protocol):
    """A fault that the engine or a file reader found."""

    @property
    def code(self) -> str: ...

    def message(self, language: str) -> str: ...


def worded(problem: Problem) -> str:
    return problem.message(reader_language())


def as_validation_error(problems: Iterable[Problem]) -> ValidationError:
    return ValidationError([ValidationError(worded(problem), code=problem.code) for problem in problems])
