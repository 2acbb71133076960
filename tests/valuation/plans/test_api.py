from valuation.plans import services
from valuation.plans.models import Plan

PLANS = "/api/v1/plans/"
PENSION = {"name": "Pension", "on": "retirement", "accrual": 0.02}


def test_a_plan_is_created_and_changed_with_its_benefits(api, analyst):
    client = api(analyst)
    created = client.post(PLANS, {"name": "New", "retirement_age": 58, "benefits": [PENSION]}, format="json")
    address = f"{PLANS}{created.json()['id']}/"
    assert client.patch(address, {"retirement_age": 60}, format="json").json()["benefits"][0]["accrual"] == 0.02
    client.patch(address, {"benefits": [PENSION, PENSION | {"steps": [[3, 1]]}]}, format="json")
    assert [benefit["steps"] for benefit in client.get(address).json()["benefits"]] == [[], [[3, 1]]]
    stale = client.patch(address, {"name": "Late"}, format="json", headers={"If-Match": created["ETag"]})
    assert stale.status_code == 412


def test_a_refusal_names_the_benefit_and_its_field(api, analyst):
    body = {"name": "New", "retirement_age": 58, "benefits": [PENSION, PENSION | {"accrual": 2.5}]}
    [error] = api(analyst).post(PLANS, body, format="json").json()["errors"]
    assert (error["field"], error["code"]) == ("benefits.1.accrual", "not_a_fraction")
    assert not Plan.objects.exists()


def test_a_plan_travels_as_a_valuation_file(api, analyst, outsider):
    made = api(analyst).post(f"{PLANS}from-template/", {"name": "A", "template": "amended-plan"}, format="json").json()
    file = api(analyst).get(f"{PLANS}{made['id']}/export/", {"valuation_date": "2025-12-31"}).json()
    copy = api(outsider).post(f"{PLANS}import/", {"name": "B", "valuation": file}, format="json").json()
    assert copy["benefits"] == made["benefits"]
    assert api(outsider).get(f"{PLANS}{copy['id']}/export/", {"valuation_date": "2025-12-31"}).json() == file


def test_another_organisations_ids_are_refused(api, outsider, plan):
    theirs, assumptions = services.create_from_template(actor=outsider, template="final-salary")
    client = api(outsider)
    answers = [
        client.patch(f"{PLANS}{theirs.pk}/", {"assumptions": plan.assumptions_id}, format="json"),
        client.get(f"{PLANS}{theirs.pk}/export/", {"valuation_date": "2025-12-31", "assumptions": plan.assumptions_id}),
        client.patch(
            f"/api/v1/assumption-sets/{assumptions.pk}/", {"withdrawal": plan.assumptions.withdrawal_id}, format="json"
        ),
    ]
    assert [answer.status_code for answer in answers] == [400, 400, 400]


def test_interest_is_a_fraction(api, analyst, plan):
    answer = api(analyst).patch(f"/api/v1/assumption-sets/{plan.assumptions_id}/", {"interest": 8}, format="json")
    assert answer.json()["errors"][0]["field"] == "interest"
