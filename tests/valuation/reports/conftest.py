import pytest

from tests.actuarial.analysis import years
from valuation.plans.services import import_valuation


@pytest.fixture
def two_years(make_run, analyst):
    """`two_years(new=file, after=census)`: the runs of a year that otherwise goes as assumed."""

    def make(new=None, after=None, assets=(250e9, 290e9)):
        first = make_run(years.basis(), census=years.opening_census(), assets=assets[0])
        assumptions = new and import_valuation(actor=analyst, name="Changed", document=new)[1]
        census = years.closing_census() if after is None else after
        options = {"plan": first.plan, "assumptions": assumptions, "valuation_date": years.CLOSING, "assets": assets[1]}
        return first, make_run(years.basis(), census=census, **options)

    return make
