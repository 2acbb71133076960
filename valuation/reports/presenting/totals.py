"""A run's totals for its reports, beside last time's."""

from math import fsum

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from valuation.reports import stored
from valuation.reports.presenting.tables import Row, Table, amount, percent
from valuation.runs.models import Breakdown, Run
from web.language import method_name

Figures = tuple[float, float, float]


def by_method(run: Run, last: Run | None) -> Table:
    total, rows = stored.whole(run), []
    for method in run.methods:
        normal_cost, liability = total.cost(method.key)
        share = total.share_of_payroll(normal_cost)
        cells = [amount(normal_cost), percent(share), amount(liability)]
        if last:
            cells.append(amount(stored.totals(last).get(method.columns[1])))
        rows.append(Row(method_name(method.key), cells, "highlight" if method.key == run.funding_method else ""))
    headings = [_("Cost method"), _("Normal cost"), _("Share of payroll"), _("Actuarial liability")]
    return Table(
        _("Totals by method"), headings + [_("Liability last time")] * bool(last), rows, run.currency, _dated(last)
    )


def broken_down(run: Run, last: Run | None, by: Breakdown, most: int | None = None) -> Table | None:
    """Past `most` rows, the smallest are added into one. None where the census has no groups."""
    method = run.funding_method if not last or run.funding_method in last.method_keys else "puc"
    now, then = (_figures(each, by, method) for each in (run, last))
    keys = list({**now, **then})
    if by == Breakdown.GROUP and not any(key for key, _label in keys):
        return None

    def row(label: str, chosen: list[tuple[str, str]]) -> Row:
        members, normal_cost, liability = _added(now, chosen)
        earlier_members, _cost, earlier_liability = _added(then, chosen)
        return Row(
            label,
            list(map(amount, [members, normal_cost, liability] + [earlier_members, earlier_liability] * bool(then))),
        )

    listed = set(sorted(keys, key=lambda key: -_added(now, [key])[2])[:most])
    rows = [row(key[1], [key]) for key in keys if key in listed]
    if rest := [key for key in keys if key not in listed]:
        rows.append(row(_("%(count)s other groups") % {"count": len(rest)}, rest))
    rows.append(row(_("Total"), keys)._replace(style="total"))
    headings = [by.label, _("Members"), _("Normal cost"), _("Actuarial liability")]
    headings += [_("Members last time"), _("Liability last time")] * bool(then)
    title = _("Totals by status") if by == Breakdown.STATUS else _("Totals by group")
    name = method_name(method)
    return Table(title, headings, rows, run.currency, [" ".join([f"{name}.", *_dated(last)])])


def _figures(run: Run | None, by: Breakdown, method: str) -> dict[tuple[str, str], Figures]:
    totals = run.totals.filter(by=by) if run else []
    return {(total.key, str(total)): (total.members, *total.cost(method)) for total in totals}


def _added(figures: dict[tuple[str, str], Figures], keys: list[tuple[str, str]]) -> list[float]:
    return [fsum(figures[key][place] for key in keys if key in figures) for place in range(3)]


def _dated(last: Run | None) -> list[str]:
    return [_("Last time is %(date)s.") % {"date": date_format(last.valuation_date)}] if last else []
