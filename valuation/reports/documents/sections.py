"""The sections that both PDFs have."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from valuation.plans.describe import Basis
from valuation.reports import stored
from valuation.reports.documents import pdf
from valuation.reports.models import Kind
from valuation.reports.presenting import what_if
from valuation.reports.presenting.tables import Cell, Row, Table
from valuation.runs.models import Run
from web import formats


def plan_rules(basis: Basis) -> Iterator[pdf.Block]:
    yield pdf.heading(_("Plan rules"))
    yield pdf.facts(basis.plan.rows)
    yield from map(pdf.section, basis.benefits)


def sample_rates(basis: Basis) -> Iterator[pdf.Block]:
    """Enough of each table to recognise it. The run's archive has every row."""
    for table in basis.tables.values():
        step = -(-len(table.rows) // 12)
        chosen = table.rows if step == 1 else [row for row in table.rows if row[0] % (5 if step <= 5 else 10) == 0]
        rows = [
            Row(heading, [Cell(row[place], formats.exact(round(row[place], 6)), "General") for row in chosen])
            for place, heading in enumerate(table.headings[1:], 1)
        ]
        note = _("These are the table's own rates. The valuation used: %(table)s.") % {"table": table.adjusted}
        headings = [table.headings[0], *(row[0] for row in chosen)]
        yield pdf.table(Table(table.title, headings, rows, notes=[note] if table.adjusted else []))
    yield pdf.paragraph(_("These are sample rows, before any scale or age shift. The run's archive has every row."))


def sensitivities(run: Run, method: str) -> Iterator[pdf.Block]:
    yield pdf.heading(_("Sensitivities"))
    for analysis in stored.finished(run, Kind.SENSITIVITIES):
        yield pdf.table(what_if.sensitivities(analysis, method))
    yield from failure(run, Kind.SENSITIVITIES)


def failure(run: Run, kind: Kind) -> Iterator[pdf.Block]:
    """A section is never left out in silence."""
    if (analysis := stored.latest(run, kind)) and not analysis.is_finished:
        yield pdf.bullets(analysis.reasons, _("This could not be worked out."))


def sign_off(run: Run) -> Iterator[pdf.Block]:
    yield pdf.heading(_("The run and its approval"), new_page=True)
    yield pdf.facts(pdf.provenance(run))
    yield pdf.paragraph(_("The digest covers the inputs and the results. Purna can check a stored run against it."))
    yield pdf.heading(_("The actuary's statement"))
    lines = [_("Name"), _("Registration number"), _("Place and date"), _("Signature")]
    yield pdf.signature(_("The actuary's opinion on the data, the assumptions and the method:"), lines)
