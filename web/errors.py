"""What a service raises besides Django's ValidationError and PermissionDenied, and how problems are worded."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Protocol

from django.core.exceptions import ValidationError

from actuarial import InputError
from spreadsheets.problems import FileError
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


@contextmanager
def problems_as_errors() -> Iterator[None]:
    """What the engine or a file reader refuses inside the block is raised as a ValidationError."""
    try:
        yield
    except (InputError, FileError) as error:
        raise as_validation_error(error.problems) from error
