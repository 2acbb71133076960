"""A census, its problems and its template, as files. An exported census imports again unchanged."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO

import pandas as pd

from spreadsheets.census.fields import AMOUNTS, CHOICES, DATES, FIELDS, Field, choice_label, field_label
from spreadsheets.problems import Problem
from spreadsheets.translation import N_, translate
from spreadsheets.writing import AMOUNT, DATE, TEXT, Column, Workbook, csv_chunks, frame_rows

Target = Path | IO[bytes]

_HELP: dict[Field, str] = {
    "id": N_("Required. Any text that no other member has, such as the NIP. Keep it the same from year to year."),
    "name": N_("Optional."),
    "sex": N_("Required."),
    "birth_date": N_("Required."),
    "hire_date": N_("Required for active members: the date from which service counts."),
    "status": N_("A blank means active."),
    "annual_salary": N_("Required for active members: the pensionable salary for a whole year."),
    "annual_pension": N_("Required for everyone who is not active: the pension for a whole year."),
    "group": N_("Optional. Results are also totalled by group."),
    "past_salary_total": N_("Optional. All salary earned so far, for career-average benefits."),
    "contributions": N_("Optional. The member's own contributions so far, with their returns."),
    "exit_date": N_("Only for those to whom the plan owes nothing more. They are counted and not valued."),
    "exit_reason": N_("Optional, with an exit date."),
}


def census_csv(frames: Iterable[pd.DataFrame]) -> Iterator[bytes]:
    """Under the fields' own names, whatever the language, so that programs can read it too."""
    return csv_chunks(_in_order(frames), byte_order_mark=True)


def write_census(target: Target, frames: Iterable[pd.DataFrame], language: str = "en") -> None:
    labels = {name: {choice: choice_label(choice, language) for choice in CHOICES[name]} for name in CHOICES}
    worded = (
        frame.assign(**{name: frame[name].map(words) for name, words in labels.items()}) for frame in _in_order(frames)
    )
    with Workbook(target) as book:
        book.add_table(translate(N_("Census"), language), _columns(language), frame_rows(worded))


def write_template(target: Target, language: str = "en") -> None:
    """An empty census, and a sheet that explains its columns. It has no example that could be left in by mistake."""
    guide = [
        Column(translate(N_("Column"), language), width=28),
        Column(translate(N_("What to enter"), language), width=100),
    ]
    rows = (
        (
            field_label(name, language),
            " ".join(filter(None, (translate(text, language), ", ".join(_choices(name, language))))),
        )
        for name, text in _HELP.items()
    )
    with Workbook(target) as book:
        book.add_table(translate(N_("Census"), language), _columns(language), [])
        book.add_table(translate(N_("Guide"), language), guide, rows)


def write_problems(target: Target, problems: Iterable[Problem], language: str = "en") -> None:
    problems = list(problems)
    widths = {N_("Sheet"): 18, N_("Row"): 9, N_("Column"): 26, N_("Value"): 28, N_("Cause"): 110}
    start = 0 if any(problem.sheet for problem in problems) else 1
    columns = [Column(translate(heading, language), width=width) for heading, width in widths.items()]
    rows = ((each.sheet, each.row, each.column, each.value, each.cause(language))[start:] for each in problems)
    with Workbook(target) as book:
        book.add_table(translate(N_("Problems"), language), columns[start:], rows)


def _in_order(frames: Iterable[pd.DataFrame]) -> Iterator[pd.DataFrame]:
    yield pd.DataFrame(columns=list(FIELDS))  # a census without members still has its header
    for frame in frames:
        yield frame.reindex(columns=list(FIELDS))


def _choices(name: Field, language: str) -> list[str]:
    return [choice_label(choice, language) for choice in CHOICES.get(name, ()) if choice != "left"]


def _columns(language: str) -> list[Column]:
    formats = dict.fromkeys(DATES, DATE) | dict.fromkeys(AMOUNTS, AMOUNT)
    widths = {"id": 22, "name": 30, "status": 18, "group": 20, "exit_reason": 20}
    return [
        Column(field_label(name, language), formats.get(name, TEXT), widths.get(name), _choices(name, language))
        for name in FIELDS
    ]
