"""A sample life as a workbook whose formulas rebuild the member's results from the year-by-year columns."""

from collections.abc import Iterator
from io import BytesIO
from typing import NamedTuple

import pandas as pd
from django.utils.translation import gettext as _
from xlsxwriter.utility import quote_sheetname, xl_col_to_name
from xlsxwriter.worksheet import Worksheet

from spreadsheets.writing import AMOUNT, Workbook
from valuation.reports import stored
from valuation.reports.documents.pdf import standing
from valuation.reports.presenting.sample_life import COLUMNS, SampleLife, shown_columns
from web.language import method_name

_PRESENT_VALUE = ("probability", "amount", "worth", "payment", "discount")
_FIRST_LINE = 3


class Line(NamedTuple):
    """A line of the summary. Its formula names other lines in braces, and is None for a figure that is given."""

    key: str
    label: str
    formula: str | None
    value: float


class _Grid:
    """A sheet of the working, in which each present value is a formula too."""

    def __init__(self, workbook: Workbook, name: str, frame: pd.DataFrame) -> None:
        self.sheet, self.names, self.length = workbook.add_sheet(name), shown_columns(frame), len(frame)
        self.sheet.freeze_panes(1, 0)
        self.sheet.repeat_rows(0)
        for place, column in enumerate(self.names):
            self.sheet.set_column(place, place, 28 if column == "name" else 17)
            workbook.write(
                self.sheet, 0, place, str(COLUMNS[column][0]), workbook.heading_style(figures=column != "name")
            )
        for line, row in enumerate(frame.to_dict("records"), 1):
            for place, column in enumerate(self.names):
                style = workbook.style(num_format=COLUMNS[column][1](row[column]).excel or "General")
                if column == "present_value":
                    formula = "*".join(
                        f"{self._letter(name)}{line + 1}" for name in _PRESENT_VALUE if name in self.names
                    )
                    self.sheet.write_formula(line, place, formula, style, row[column])
                else:
                    workbook.write(self.sheet, line, place, row[column], style)

    def first(self, name: str) -> str:
        return f"{quote_sheetname(self.sheet.name)}!{self._letter(name)}2"

    def total(self, *names: str) -> str:
        """The sum of these columns' products."""
        ranges = (f"{self.first(name)}:{self._letter(name)}{self.length + 1}" for name in names)
        return f"SUMPRODUCT({','.join(ranges)})" if self.length else "0"

    def _letter(self, name: str) -> str:
        return xl_col_to_name(self.names.index(name))


def sample_workbook(life: SampleLife) -> bytes:
    file = BytesIO()
    with Workbook(file) as workbook:
        summary = workbook.add_sheet(_("Summary"))
        lines = _in_service(workbook, life) if life.working.outlooks else _out_of_service(workbook, life)
        _write_summary(workbook, summary, life, list(lines))
        for sheet in workbook.book.worksheets():
            sheet.set_header(f"&R{standing(life.run)}")
    return file.getvalue()


def _out_of_service(workbook: Workbook, life: SampleLife) -> Iterator[Line]:
    pvfb = life.working.result["pvfb"]
    payments = _Grid(workbook, _("Expected payments"), life.working.payments)
    yield Line("pvfb", _("Present value of future benefits"), payments.total("present_value"), pvfb)
    yield Line("solvency", _("Solvency liability"), "{pvfb}", pvfb)
    yield from _costs(life, {method.key: ("0", "{pvfb}") for method in life.run.methods})


def _in_service(workbook: Workbook, life: SampleLife) -> Iterator[Line]:
    result, grids = life.working.result, {}
    times = {"now": ("", _("today")), "entry": ("_entry", _("at entry")), "plan_entry": ("_plan", _("at plan start"))}
    for name, (suffix, when) in times.items():
        trace = life.working.outlooks[name]
        exits = _Grid(workbook, f"{_('Exits')} {when}", trace.exits)
        years = _Grid(workbook, f"{_('Years')} {when}", trace.years)
        grids[name] = exits, years
        yield Line(
            f"pvfb{suffix}",
            f"{_('Present value of future benefits')}, {when}",
            exits.total("present_value"),
            trace.pvfb,
        )
        yield Line(
            f"annuity{suffix}",
            f"{_('Working annuity')}, {when}",
            years.total("stay", "discount"),
            trace.working_annuity,
        )
        salaries = years.total("stay", "discount", "salary")
        yield Line(f"pvfs{suffix}", f"{_('Present value of future salaries')}, {when}", salaries, trace.pvfs)

    exits, years = grids["now"]
    yield Line("staying", _("Probability of staying past the valuation date"), years.first("stay"), result["staying"])
    staying_payroll = f"{years.first('salary')}*{{staying}}"
    yield Line("payroll", _("Salary times that probability"), staying_payroll, result["staying_payroll"])
    totals = stored.totals(life.run)
    for method in life.run.methods:
        if method.pooled:
            rate = _census_rate(method.key, totals, life.run.assets or 0)
            yield Line(f"{method.key}_rate", f"{_('Rate for the whole census')}: {method_name(method.key)}", None, rate)

    contributions = life.member.census["contributions"].fillna(0).iloc[0]
    yield Line("contributions", _("Own contributions"), None, contributions)
    leaving = _Grid(workbook, _("Owed on leaving today"), life.working.solvency).total("present_value")
    yield Line("solvency", _("Solvency liability"), f"MAX({{contributions}},{leaving})", result["solvency"])
    yield from _costs(life, _formulas(exits))


def _census_rate(method: str, totals: dict[str, float], assets: float) -> float:
    unfunded = totals["pvfb"] - totals["puc_al"] if method == "aan_service" else max(0, totals["pvfb"] - assets)
    return unfunded / totals["pvfs"] if totals["pvfs"] else 0


def _formulas(exits: _Grid) -> dict[str, tuple[str, str]]:
    """Each method's normal cost and liability, as docs/methods.md gives them."""

    def level(benefits: str, divisor: str, base: str = "staying", future: str = "annuity") -> tuple[str, str]:
        cost = f"IF({{{divisor}}}=0,0,{{{benefits}}}/{{{divisor}}})"
        return f"{cost}*{{{base}}}", f"{{pvfb}}-{cost}*{{{future}}}"

    def accrued(suffix: str) -> str:
        return exits.total("probability", "worth", "discount", f"earned{suffix}", f"accrued_amount{suffix}")

    return {
        "aan": level("pvfb_entry", "annuity"),
        "aan_whole": level("pvfb", "annuity"),
        "aan_service": ("{aan_service_rate}*{payroll}", "{puc_al}"),
        "ean": level("pvfb_entry", "annuity_entry"),
        "ean_percent": level("pvfb_entry", "pvfs_entry", "payroll", "pvfs"),
        "ilp": level("pvfb_plan", "annuity_plan"),
        "aggregate": ("{aggregate_rate}*{payroll}", "{pvfb}-{aggregate_rate}*{pvfs}"),
        "puc": (f"{exits.total('present_value', 'earned_next')}-{{puc_al}}", exits.total("present_value", "earned")),
        "tuc": (f"{accrued('_next')}-{{tuc_al}}", accrued("")),
    }


def _costs(life: SampleLife, formulas: dict[str, tuple[str, str]]) -> Iterator[Line]:
    figures = life.member.results | life.working.result
    for method in life.run.methods:
        labels = _("Normal cost"), _("Actuarial liability")
        for column, label, formula in zip(method.columns, labels, formulas[method.key], strict=True):
            yield Line(column, f"{label}: {method_name(method.key)}", formula, figures[column])


def _write_summary(workbook: Workbook, sheet: Worksheet, life: SampleLife, lines: list[Line]) -> None:
    sheet.set_column(0, 0, 72)
    sheet.set_column(1, 3, 22)
    title = " · ".join(filter(None, [standing(life.run), life.title, str(life.run)]))
    workbook.write(sheet, 0, 0, title, workbook.style(bold=True, font_size=14))
    for place, heading in enumerate([life.run.currency, _("By formula"), _("Stored result"), _("Difference")]):
        workbook.write(sheet, _FIRST_LINE - 1, place, heading, workbook.heading_style(figures=place > 0))
    cells = {line.key: f"B{row + 1}" for row, line in enumerate(lines, _FIRST_LINE)}
    for row, line in enumerate(lines, _FIRST_LINE):
        is_factor = line.key.startswith(("annuity", "staying")) or line.key.endswith("_rate")
        style = workbook.style(num_format="0.000000" if is_factor else AMOUNT)
        workbook.write(sheet, row, 0, line.label)
        if line.formula is None:
            workbook.write(sheet, row, 1, line.value, style)
        else:
            sheet.write_formula(row, 1, line.formula.format_map(cells), style, line.value)
        if (result := life.member.results.get(line.key)) is not None:
            workbook.write(sheet, row, 2, result, style)
            sheet.write_formula(row, 3, f"ROUND(B{row + 1}-C{row + 1},2)", style, round(line.value - result, 2))
    for row, (label, text) in enumerate(life.facts, _FIRST_LINE + len(lines) + 1):
        workbook.write(sheet, row, 0, label)
        workbook.write(sheet, row, 1, text, workbook.style(align="right"))
