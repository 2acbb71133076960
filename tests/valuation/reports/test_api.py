import pytest

from jobs.worker import work_until_idle
from tests.valuation.runs.fixtures import case_census


def awaited(client, address, body=None):
    started = client.post(address, body, format="json")
    assert (started.status_code, started.json()["status"]) == (202, "pending")
    assert started.json()["progress"]["waiting"]
    work_until_idle()
    ended = client.get(started["Location"]).json()
    assert (ended["status"], ended["progress"], ended["failure"]) == ("finished", None, None)
    return ended


def test_each_analysis_is_started_and_read(two_years, api, analyst):
    first, run = two_years()
    client, address = api(analyst), f"/api/v1/runs/{run.pk}/"
    entries = {"opening": first.pk, "benefits_paid": 5, "opening_assets": 0, "closing_assets": 0}
    assert client.get(f"{address}position/").json()["result"]["funding"]["assets"] == 290e9
    assert awaited(client, f"{address}movement/")["result"]["lines"]["puc"]["closing"] == run.total.liability
    assert awaited(client, f"{address}accounts/", entries)["result"]["this_year"]["paid_by_employer"] == 5
    higher = awaited(client, f"{address}sensitivities/")["result"]["totals"]["interest_up"]
    scenario = awaited(client, f"{address}scenarios/", {"name": "8%", "interest": 0.08})
    assert scenario["result"]["totals"] == pytest.approx(higher)
    assert client.delete(f"/api/v1/analyses/{scenario['id']}/").status_code == 204
    assert client.get("/api/v1/analyses/", {"run": run.pk}).json()["count"] == 4


def test_a_report_is_prepared_and_downloaded(run, api, viewer):
    report = awaited(api(viewer), f"/api/v1/runs/{run.pk}/reports/", {"kind": "workbook", "language": "en"})
    assert report["is_current"]
    assert api(viewer).get(f"/api/v1/reports/{report['id']}/file/").getvalue().startswith(b"PK")


def test_a_sample_life_adds_up_to_the_stored_result(run, api, viewer):
    address = f"/api/v1/runs/{run.pk}/sample-life/"
    member = case_census().query("status == 'active'")["id"].iloc[0]
    life = api(viewer).get(address, {"member": member}).json()
    earned = sum(exit["present_value"] * exit["earned"] for exit in life["outlooks"]["now"]["exits"])
    assert earned == pytest.approx(life["results"]["puc_al"], rel=1e-12)
    assert api(viewer).get(f"{address}xlsx/", {"member": member}).getvalue().startswith(b"PK")
    assert api(viewer).get(address, {"member": "nobody"}).status_code == 404


def test_another_organisations_run_is_no_opening(run, make_run, api, outsider):
    theirs = make_run(actor=outsider)
    answer = api(outsider).post(f"/api/v1/runs/{theirs.pk}/movement/", {"opening": run.pk}, format="json")
    assert (answer.status_code, answer.json()["errors"][0]["field"]) == (400, "opening")
