"""A calculation as an Excel workbook, in the reader's language."""

import io
from collections.abc import Iterable

from django.utils.translation import gettext as _

from spreadsheets import writing
from valuation.calculator.calculation import Calculation
from valuation.calculator.figures import Column, Table
from valuation.calculator.forms import CalculatorForm
from valuation.calculator.results import summary
from valuation.calculator.results.amendment import amendment_of
from valuation.calculator.results.commutation import Commutation
from valuation.calculator.results.exit_ages import ExitAges, spouse_pension


def calculation_workbook(calculation: Calculation) -> bytes:
    columns = [Column(_("Figure")), Column(_("Amount")), Column(_("Note"))]
    tables = [
        Table(_("Benefit"), columns, list(summary.headlines(calculation))),
        summary.side_by_side(calculation),
        *summary.by_age(calculation),
        *Commutation(calculation, calculation.inputs.age_today).tables(),
    ]
    if amendment := amendment_of(calculation):
        tables += [amendment.benefit(), amendment.normal_costs(), amendment.liabilities(), amendment.by_age()]
    return _workbook(calculation, tables)


def exit_age_workbook(calculation: Calculation) -> bytes:
    return _workbook(calculation, [*ExitAges(calculation).grids(), spouse_pension(calculation.inputs)])


def _workbook(calculation: Calculation, tables: Iterable[Table]) -> bytes:
    given = list(CalculatorForm.showing(calculation.inputs).in_words())
    inputs = Table(_("Inputs"), [Column(_("Input")), Column(_("Value"))], given, " ".join(calculation.warnings))
    target = io.BytesIO()
    with writing.Workbook(target) as workbook:
        for table in (*tables, inputs):
            rows = [[_cell(value) for value in row] for row in table.rows]
            columns = [_column(column, values) for column, *values in zip(table.columns, *rows, strict=True)]
            workbook.add_table(str(table.title), columns, rows, titles=[str(table.title), str(table.note)])
    return target.getvalue()


def _cell(value: object) -> object:
    return value if value is None or isinstance(value, int | float) else str(value)


def _column(column: Column, values: list[object]) -> writing.Column:
    if texts := [value for value in values if isinstance(value, str)]:
        return writing.Column(str(column.label), width=max(map(len, texts)) + 4)
    decimals = "." + "0" * column.decimals if column.decimals else ""
    return writing.Column(str(column.label), f"#,##0{decimals}", width=max(18, len(str(column.label)) + 4))
