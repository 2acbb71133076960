import pytest

from jobs.worker import work_until_idle
from tests.forms import resubmit
from tests.valuation.runs.fixtures import case_document
from valuation.plans.services import create_from_template
from valuation.reports import stored
from valuation.reports.models import Analysis, Kind
from valuation.runs.results import result_parts
from valuation.runs.services import approve_run
from web import formats

TABS = ["funding", "accounts", "movement", "what-if", "cash-flows", "reports"]


def test_the_movement_is_asked_for_and_shown(two_years, pages, analyst):
    first, run = two_years()
    client, address = pages(analyst), f"/runs/{run.pk}/movement/"
    resubmit(client, f"{address}explain/", benefits_paid="Rp 60.000.000.000")
    assert "Waiting for a worker" in client.get(address).text
    work_until_idle()
    page = client.get(address).text
    for figure in (first.total.liability, -60e9, run.total.liability):
        assert formats.number(figure) in page
    assert "The method itself" not in page
    assert "The method itself" in client.get(address, {"method": "aan"}).text


def test_the_accounts_form_suggests_the_runs_own_figures(two_years, pages, analyst):
    _first, run = two_years()
    typed = {"benefits_paid": "5", "employer_contributions": "7", "member_contributions": "0", "opening_rate": "junk"}
    resubmit(pages(analyst), f"/runs/{run.pk}/accounts/enter/", **typed)
    work_until_idle()
    year = stored.latest(run, Kind.ACCOUNTS).result["this_year"]
    assert (year["opening_assets"], year["assets"]) == (250e9, 290e9)
    assert formats.number(year["expense"]) in pages(analyst).get(f"/runs/{run.pk}/accounts/").text
    assert "Analysis requested" in pages(analyst).get(f"/runs/{run.pk}/history/").text


def test_scenarios_stand_side_by_side_and_can_be_deleted(run, pages, analyst):
    client, address = pages(analyst), f"/runs/{run.pk}/what-if/"
    client.post(f"{address}sensitivities/")
    resubmit(client, f"{address}new/", name="<i>Cut</i>", accrual="2", future_service_only="on")
    work_until_idle()
    page, scenario = client.get(address).text, stored.latest(run, Kind.SCENARIO)
    assert "&lt;i&gt;Cut" in page
    assert "Accrual rate: 2.5% → 2%" in page
    assert formats.number(scenario.result["totals"]["pvfb"]) in page
    assert formats.number(stored.latest(run, Kind.SENSITIVITIES).result["totals"]["interest_up"]["puc_al"]) in page
    client.post(f"{address}{scenario.pk}/delete/")
    assert not Analysis.objects.filter(kind=Kind.SCENARIO).exists()


@pytest.mark.parametrize(("method", "assets"), [("aggregate", 0), ("aggregate", 1e15), ("aan_whole", None)])
def test_every_tab_opens_with_any_method_and_assets(make_run, pages, viewer, method, assets):
    document = case_document()
    document["plan"]["funding_method"] = method
    run = make_run(document, assets=assets)
    for address in ["/", *(f"/runs/{run.pk}/{tab}/" for tab in TABS)]:
        assert pages(viewer).get(address).status_code == 200


def test_a_result_row_leads_to_its_sample_life(run, pages, viewer):
    [results] = result_parts(run)
    assert f'href="/runs/{run.pk}/members/3/"' in pages(viewer).get(f"/runs/{run.pk}/members/").text
    for position, row in results.drop_duplicates("status").iterrows():
        page = pages(viewer).get(f"/runs/{run.pk}/members/{position}/")
        assert page.context["life"].agrees
        assert page.context["life"].tables[0].rows[-1].cells[-1 if row["status"] != "active" else -3].value == (
            pytest.approx(row["pvfb"], rel=1e-12)
        )
    assert pages(viewer).get(f"/runs/{run.pk}/members/{len(results)}/").status_code == 404


def test_a_report_is_prepared_and_downloaded(run, pages, viewer):
    client, address = pages(viewer), f"/runs/{run.pk}/reports/"
    client.post(f"{address}prepare/", {"kind": "actuarial", "language": "id"})
    report = run.report_set.get()
    assert "HX-Refresh" not in client.get(f"{address}{report.pk}/progress/")
    work_until_idle()
    assert "Download: Bahasa Indonesia" in client.get(address).text
    assert client.get(f"{address}{report.pk}/file/").getvalue().startswith(b"%PDF")


def test_the_overview_shows_the_position_the_trend_and_what_awaits_approval(two_years, make_run, pages, actuary):
    first, second = two_years()
    approve_run(actor=actuary, run=second)
    newer = make_run(plan=second.plan, valuation_date=second.valuation_date)
    context = pages(actuary).get("/").context
    [standing] = context["plans"]
    assert standing["run"] == second
    size = {"Rp billion": 1e9, "Rp trillion": 1e12}[standing["trend"]["layout"]["yaxis"]["title"]["text"]]
    assert standing["trend"]["data"][0]["y"] == [first.total.liability / size, second.total.liability / size]
    assert [run for run, _may in context["awaiting"]] == [newer, first]


def test_an_empty_overview_says_what_to_do_next(pages, analyst):
    assert "Set up the plan" in pages(analyst).get("/").text
    create_from_template(actor=analyst, template="severance")
    assert "Add a census" in pages(analyst).get("/").text
