import io
from datetime import date

import pandas as pd
import pytest
from django.utils.html import escape

from accounts.models import AuditEvent
from tests.valuation.runs.fixtures import PLANS, case_census, case_document, worked
from valuation.runs import services
from valuation.runs.models import Run

EXPECTED = pd.read_csv(PLANS / "pension-fund.expected.csv", dtype={"id": str})


def choices(run, **changes):
    ids = {"plan": run.plan_id, "assumptions": run.assumptions_id, "census": run.census_id}
    return ids | {"valuation_date": "2025-12-31"} | changes


def test_empty_pages_say_what_to_do_next(pages, analyst):
    assert "Start the first run" in pages(analyst).get("/runs/").text
    assert "First, set up a plan" in pages(analyst).get("/runs/new/").text


def test_the_form_suggests_the_plans_newest_census_and_usual_assumptions(run, make_run, pages, analyst):
    newest = make_run(plan=run.plan, valuation_date=date(2026, 12, 31))
    make_run("severance")
    initial = pages(analyst).get(f"/runs/new/?plan={run.plan_id}").context["form"].initial
    assert initial == {
        "plan": run.plan,
        "assumptions": run.assumptions,
        "census": newest.census,
        "valuation_date": date(2026, 12, 31),
    }


def test_choosing_a_census_sets_the_date_and_keeps_the_rest(run, pages, analyst):
    typed = choices(run, valuation_date="2001-01-01", label="Kept")
    form = pages(analyst).get("/runs/new/", typed, headers={"HX-Trigger-Name": "census"}).context["form"]
    assert (form["valuation_date"].value(), form["label"].value()) == (date(2025, 12, 31), "Kept")


def test_a_run_is_started_followed_and_read(run, pages, analyst):
    client = pages(analyst)
    started = client.post("/runs/new/", choices(run, assets="Rp 9.000.000.000,00"), follow=True)
    assert "Waiting for a worker" in started.text
    new = worked(started.context["run"])
    assert new.assets == 9e9
    assert client.get(f"/runs/{new.pk}/progress/")["HX-Refresh"] == "true"
    text = client.get(new.get_absolute_url()).text
    assert f"{EXPECTED['ean_al'].sum():,.0f}" in text
    assert f"{EXPECTED['puc_al'].sum():,.0f}" in client.get("/runs/").text


def test_another_organisations_inputs_are_not_offered_or_taken(run, make_run, pages, outsider):
    own = make_run(actor=outsider)
    form = pages(outsider).post("/runs/new/", choices(own, census=run.census_id)).context["form"]
    assert list(form.errors) == ["census"]
    assert pages(outsider).get(f"/runs/new/?like={run.pk}").context["form"].initial["census"] == own.census
    assert "old" not in pages(outsider).get(f"/runs/{own.pk}/compare/?other={run.pk}").context


def test_the_plans_method_comes_first_and_the_aggregate_needs_assets(make_run, pages, viewer):
    document = case_document("severance")
    document["plan"]["funding_method"] = "puc"
    response = pages(viewer).get(make_run(document).get_absolute_url())
    labels = [row["label"] for row in response.context["by_method"]]
    assert (labels[0], len(labels)) == ("Projected Unit Credit", 8)
    assert "no assets were given" in response.text


def test_a_failed_run_shows_its_reason_and_its_inputs(run, pages, analyst):
    failed = worked(services.start_run(actor=analyst, census=run.census, valuation_date=date(2025, 6, 30)))
    client = pages(analyst)
    assert "id 000002" in client.get(failed.get_absolute_url()).text
    assert "30 June 2025" in client.get(f"/runs/{failed.pk}/inputs/").text
    assert "has no results" in client.get(f"/runs/{failed.pk}/members/", follow=True).text


def test_cancelling_retrying_approving_superseding_and_deleting(run, queue_run, pages, actuary):
    client, other = pages(actuary), queue_run()
    assert "was cancelled" in client.post(f"/runs/{other.pk}/cancel/", follow=True).text
    client.post(f"/runs/{other.pk}/retry/")
    worked(other)
    for each in (run, other):
        assert "Approved by actuary@example.org" in client.post(f"/runs/{each.pk}/approve/", follow=True).text
    assert "is superseded by" in client.post(f"/runs/{run.pk}/supersede/", {"other": other.pk}, follow=True).text
    assert "be deleted" in client.post(f"/runs/{run.pk}/delete/").text
    client.post(f"/runs/{queue_run().pk}/delete/")
    assert Run.objects.count() == 2


def test_members_are_sorted_by_the_chosen_methods_figure(run, pages, viewer):
    rows = pages(viewer).get(f"/runs/{run.pk}/members/?method=tuc&sort=-normal_cost").context["rows"]
    assert [row["id"] for row in rows[:5]] == list(EXPECTED.nlargest(5, "tuc_nc")["id"])


@pytest.mark.parametrize("query", ["page=x&sort=--id", "page=99&method=no&status=no&group=%00", "q=%00%22&sort=-"])
def test_a_mistyped_address_still_gives_a_page(run, pages, viewer, query):
    for address in ("/runs/", f"/runs/{run.pk}/", f"/runs/{run.pk}/members/"):
        assert pages(viewer).get(f"{address}?{query}").status_code == 200


def test_names_stay_text_in_pages_and_files(make_run, people, pages, viewer):
    run, client = make_run(census=people, label="<i>Label</i>"), pages(viewer)
    members = client.get(f"/runs/{run.pk}/members/").text
    assert escape("<script>alert(1)</script>") in members
    for text in (members, client.get(run.get_absolute_url()).text):
        assert not any(tag in text for tag in ("<script>alert", "<b>Plant", "<i>Label"))
    file = pd.read_csv(io.BytesIO(client.get(f"/runs/{run.pk}/files/results.csv").getvalue()))
    assert file["name"][1] == "'=1+1"
    assert AuditEvent.objects.about(run).first().action == "exported"


@pytest.mark.parametrize("ids_at_once", [7, 1000])
def test_a_comparison_names_the_inputs_and_members_that_differ(run, make_run, pages, viewer, monkeypatch, ids_at_once):
    monkeypatch.setattr("valuation.runs.comparison._IDS_AT_ONCE", ids_at_once)
    document, census = case_document(), case_census()[1:].copy()
    document["assumptions"]["interest"] = 0.07
    census.loc[2, "annual_salary"] = 200_000_000
    census.loc[3, "contributions"] = 5
    census.loc[4, "id"] = "new"
    later = make_run(document, census=census, assets=None)
    response = pages(viewer).get(f"/runs/{run.pk}/compare/?other={later.pk}")
    assert ("Interest rate", "8%", "7%") in response.context["differences"]
    changes = response.context["census"]
    assert (changes.added, changes.removed, changes.in_both) == (1, 2, 58)
    assert [(change.column, change.members) for change in changes.columns] == [
        ("annual_salary", 1),
        ("contributions", 1),
    ]
    assert "000003: 194,400,000 → 200,000,000" in response.text
    moves = {move.key: move for move in response.context["moves"]}
    assert moves["pvfb"].change == later.total.pvfb - run.total.pvfb
    assert moves["aggregate_al"].new is None


def test_the_admin_starts_runs_and_shows_them_read_only(run, pages, analyst, viewer):
    client = pages(analyst)
    assert "Start the run" in client.get("/admin/runs/run/add/").text
    client.post("/admin/runs/run/add/", choices(run, label="From the admin"))
    assert worked(Run.objects.get(label="From the admin")).status == "finished"
    assert "From the admin" in client.get("/admin/runs/run/?q=admin").text
    assert run.digest in client.get(f"/admin/runs/run/{run.pk}/change/").text
    assert client.post(f"/admin/runs/run/{run.pk}/change/", {"label": "Changed"}).status_code == 403
    assert pages(viewer).post("/admin/runs/run/add/", choices(run)).status_code == 403
