"""One part's share of an analysis, as JSON data."""

from typing import Any

import pandas as pd

import actuarial
from actuarial.analysis import experience
from actuarial.analysis.events import events
from valuation.reports import stored
from valuation.reports.models import Analysis, Kind
from valuation.runs.models import Part
from valuation.runs.results import read_census

MOST_MOVERS = 100


def parts_of(analysis: Analysis) -> list[Part]:
    """A movement also follows the opening run's members."""
    runs = [analysis.run, analysis.opening] if analysis.kind == Kind.MOVEMENT else [analysis.run]
    return list(Part.objects.filter(run__in=runs))


def piece(analysis: Analysis, part: Part) -> dict[str, Any]:
    figures: dict[str, Any] = {}
    if part.run_id == analysis.run_id:
        census = read_census(part)
        figures["sums"] = {
            name: actuarial.value_part(basis, census).sums.to_json() for name, basis in analysis.bases.items()
        }
    if analysis.kind == Kind.MOVEMENT:
        figures |= _movement(analysis, part)
    return figures


def period(analysis: Analysis) -> experience.Period:
    assert analysis.opening is not None
    rate = stored.position(analysis.opening)["discount_rate"]
    return experience.Period(actuarial.parse(analysis.opening.document), analysis.run.valuation_date, rate)


def _movement(analysis: Analysis, part: Part) -> dict[str, Any]:
    assert analysis.opening is not None
    span, column = period(analysis), f"{stored.explained_method(analysis.run)}_al"
    own = stored.members(part, column)
    if part.run_id == analysis.run_id:
        before, after = stored.same_members(analysis.opening, own, column), own
        figures = experience.of_closing_members(span, before, after)
        # Those who are in both censuses are listed with the opening one's parts.
        movers = _movers(span, before.iloc[:0], after[~after["id"].isin(before["id"])])
    else:
        before, after = own, stored.same_members(analysis.run, own, column)
        figures = experience.of_opening_members(span, before, after)
        movers = _movers(span, before, after)
    return {"experience": figures, "movers": movers}


def _movers(span: experience.Period, before: pd.DataFrame, after: pd.DataFrame) -> list[Any]:
    event = events(span.opening, before, span.closing_date, after)
    old, new = (frame.set_index("id").reindex(event.index) for frame in (before, after))
    rows = pd.DataFrame(
        {
            "name": new["name"].fillna(old["name"]).fillna(""),
            "event": event,
            "opening": old["liability"].fillna(0.0),
            "closing": new["liability"].fillna(0.0),
        }
    )
    size = (rows["closing"] - rows["opening"]).abs()
    return rows.loc[size[size > 0].nlargest(MOST_MOVERS).index].rename_axis("id").reset_index().to_dict("records")
