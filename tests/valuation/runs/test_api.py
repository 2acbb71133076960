import pytest

from tests.valuation.runs.fixtures import worked
from valuation.runs.models import Run


def fields_refused(response):
    assert response.status_code == 400
    return [error["field"] for error in response.json()["errors"]]


def test_a_run_is_accepted_once_and_polled(run, api, analyst):
    client = api(analyst)
    first, again = (
        client.post("/api/v1/runs/", {"census": run.census_id}, headers={"Idempotency-Key": "year-end"})
        for _ in range(2)
    )
    assert (first.status_code, again.status_code, Run.objects.count()) == (202, 202, 2)
    assert first["Location"] == again["Location"]
    assert client.get(first["Location"]).json()["progress"]["waiting"]
    worked(run)
    finished = client.get(first["Location"]).json()
    assert (finished["status"], finished["progress"], finished["started_by"]) == ("finished", None, analyst.user.email)
    assert finished["total"]["puc_al"] == run.total.cost("puc")[1]
    assert "aggregate_al" not in finished["total"]


@pytest.mark.parametrize(
    "wrong", [{"assets": -1}, {"assets": "NaN"}, {"valuation_date": "31/12/2025"}, {"plan": 10**30}, {"asets": 1}]
)
def test_a_wrong_field_is_named(run, api, analyst, wrong):
    assert fields_refused(api(analyst).post("/api/v1/runs/", {"census": run.census_id, **wrong})) == list(wrong)


def test_another_organisations_ids_are_refused(run, make_run, api, outsider):
    own, client = make_run(actor=outsider), api(outsider)
    body = {"census": run.census_id, "plan": run.plan_id, "assumptions": run.assumptions_id}
    assert fields_refused(client.post("/api/v1/runs/", body)) == list(body)
    assert fields_refused(client.post(f"/api/v1/runs/{own.pk}/supersede/", {"by": run.pk})) == ["by"]
    assert fields_refused(client.get(f"/api/v1/runs/{own.pk}/comparison/?other={run.pk}")) == ["other"]
    assert [each["id"] for each in client.get("/api/v1/runs/").json()["results"]] == [own.pk]


def test_a_run_through_its_states(run, queue_run, api, analyst, actuary):
    client, other = api(actuary), queue_run()
    address = f"/api/v1/runs/{other.pk}/"
    assert client.get(address + "totals/").status_code == 409
    assert client.post(address + "cancel/").json()["status"] == "cancelled"
    assert client.post(address + "retry/").status_code == 202
    worked(other)
    assert api(analyst).post(address + "approve/").status_code == 403
    assert client.post(address + "approve/", headers={"If-Match": '"1"'}).status_code == 412
    assert client.post(address + "approve/").json()["approved_by"] == actuary.user.email
    client.post(f"/api/v1/runs/{run.pk}/approve/")
    assert client.post(address + "supersede/", {"by": run.pk}).json()["superseded_by"] == run.pk
    assert client.delete(address).status_code == 409
    assert client.delete(f"/api/v1/runs/{queue_run().pk}/").status_code == 204


def test_totals_results_and_cash_flows_are_filtered_and_paged(make_run, people, api, viewer):
    run, client = make_run(census=people), api(viewer)
    address = f"/api/v1/runs/{run.pk}/"
    groups = client.get(address + "totals/?by=group").json()["results"]
    assert {total["key"]: total["members"] for total in groups} == {"": 20, "<b>Plant</b>": 20, "Head office": 20}
    page = client.get(address + "results/?group=Head+office&ordering=-puc_al&page_size=15&page=2").json()
    liabilities = [member["puc_al"] for member in page["results"]]
    assert (page["count"], len(liabilities)) == (20, 5)
    assert liabilities == sorted(liabilities, reverse=True)
    assert client.get(address + "results/?search=nobody").json()["results"] == []
    assert fields_refused(client.get(address + "results/?ordering=salary")) == ["ordering"]
    assert client.get(address + "cash-flows/").json()["count"] == run.cash_flows.count() > 100


def test_files_are_served_whatever_the_client_accepts(run, api, viewer):
    response = api(viewer).get(f"/api/v1/runs/{run.pk}/files/totals.csv", headers={"Accept": "text/csv"})
    assert response.getvalue().startswith(b"by,key,members,")
    assert api(viewer).get(f"/api/v1/runs/{run.pk}/files/other.csv").status_code == 404


def test_comparing_and_verifying(run, make_run, people, api, viewer):
    client, named = api(viewer), make_run(census=people)
    comparison = client.get(f"/api/v1/runs/{named.pk}/comparison/?other={run.pk}").json()
    assert comparison["inputs"] == []
    assert [change["column"] for change in comparison["census"]["columns"]] == ["name", "group"]
    assert {move["change"] for move in comparison["totals"]} == {0}
    accepted = client.post(f"/api/v1/runs/{run.pk}/verify/")
    assert (accepted.status_code, accepted.json()["verdict"]) == (202, "pending")
    worked(run)
    assert client.get(accepted["Location"]).json()["verdict"] == "intact"
