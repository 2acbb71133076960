"""Figures on a terminal, in the user's number format and never cut short."""

import json
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import click
from rich import box
from rich.table import Table

from actuarial import Problem
from purna.cli.console import _, language, stdout

_SWAP_MARKS = str.maketrans(",.", ".,")
_GAP = 3


def number(value: float, decimals: int = 0) -> str:
    text = f"{value:z,.{decimals}f}"
    return text.translate(_SWAP_MARKS) if language() == "id" else text


def print_table(title: str, headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Columns that don't fit the terminal go into further tables, each with the first column again."""
    columns = list(zip(headings, *rows, strict=True))
    stdout.print()
    stdout.print(title, style="bold")
    for group in _groups(columns):
        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, show_header=any(headings))
        for place, (heading, *_cells) in enumerate(group):
            table.add_column(heading, justify="right" if place else "left", overflow="fold")
        for row in zip(*(cells for _heading, *cells in group), strict=True):
            table.add_row(*row)
        stdout.print(table)
        if group[-1] is not columns[-1]:
            stdout.print()


def print_json(document: dict[str, Any]) -> None:
    click.echo(json.dumps(document, indent=2, allow_nan=False))


def print_warnings(warnings: Iterable[Problem]) -> None:
    for warning in warnings:
        click.echo(f"{_('Warning')}: {warning.message(language())}", err=True)


def _groups(columns: list[tuple[str, ...]]) -> Iterator[list[tuple[str, ...]]]:
    first, *others = columns
    group = [first]
    for column in others:
        # Headings can wrap at their spaces, and so can the names in the first column.
        widths = (max(len(word) for cell in each for word in cell.split() or [""]) for each in [*group, column])
        if len(group) > 1 and sum(width + _GAP for width in widths) - _GAP > stdout.width:
            yield group
            group = [first]
        group.append(column)
    yield group
