import json

from accounts.models import AuditEvent
from tests.valuation.census.helpers import assert_holds, clean_frame, file, fresh, sheets, stored_frame, work
from valuation.census import review
from valuation.census.models import CensusImport, Upload

NEW = {"member_id": "new", "sex": "male", "birth_date": "1990-01-01", "hire_date": "2015-01-01", "annual_salary": 6e7}


def upload(client, census, name, headers=None, **fields):
    address = f"/api/v1/censuses/{census.pk}/imports/"
    return client.post(address, {"file": file(name), **fields}, format="multipart", headers=headers)


def upsert(client, census, *participants):
    return client.post(f"/api/v1/censuses/{census.pk}/upsert/", {"participants": participants})


def refused_fields(response):
    assert response.status_code == 400
    return [error["field"] for error in response.json()["errors"]]


def test_an_import_answers_202_once_for_one_key(api, analyst, empty):
    client, key = api(analyst), {"Idempotency-Key": "payroll-12"}
    first, second = (upload(client, empty, "clean.csv", key) for _ in range(2))
    assert (first.status_code, second.status_code, first["Location"]) == (202, 202, second["Location"])
    assert (CensusImport.objects.count(), Upload.objects.count()) == (1, 1)
    assert client.get(first["Location"]).json()["progress"]["waiting"]
    work()
    assert client.get(first["Location"]).json()["status"] == "finished"
    assert_holds(empty, clean_frame())


def test_a_question_waits_for_its_answer(api, analyst, empty):
    client = api(analyst)
    address = upload(client, empty, "ask-monthly-or-annual.csv")["Location"]
    work()
    waiting = client.get(address).json()
    assert (waiting["status"], waiting["preview"]["questions"][0]["choices"]) == ("waiting", ["monthly", "annual"])
    assert client.post(address + "continue/", {"pay": "monthly"}).status_code == 202
    work()
    assert_holds(empty, clean_frame())
    assert client.post(address + "cancel/").status_code == 409


def test_a_mapping_and_an_answer_can_come_with_the_file(api, analyst, empty):
    mapping = json.dumps({"constants": {"group": "Medan"}})
    upload(api(analyst), empty, "ask-monthly-or-annual.csv", pay="monthly", mapping=mapping)
    work()
    assert_holds(empty, clean_frame().assign(group="Medan"))
    assert refused_fields(upload(api(analyst), empty, "clean.csv", mapping="[]")) == ["mapping"]


def test_problems_are_paged(api, analyst, empty):
    address = upload(api(analyst), empty, "problems.csv")["Location"]
    work()
    ended = api(analyst).get(address).json()
    assert (ended["status"], ended["progress"], ended["failure"]["code"]) == ("failed", None, "inputs")
    problems = api(analyst).get(address + "problems/", {"page_size": 2}).json()
    assert (problems["count"], problems["results"][1]["value"]) == (8, "1990-02-30")
    assert len(sheets(api(analyst).get(address + "problems/xlsx/"))[0]) == 9


def test_an_upsert_adds_and_changes_in_one_event(api, analyst, census):
    rows = [{"member_id": "000002", "annual_salary": 1e8, "exit_date": "2025-12-01"}, NEW, {"member_id": "000001"}]
    assert upsert(api(analyst), census, *rows).json() == {"created": 1, "changed": 1, "unchanged": 1}
    stored = stored_frame(census)
    assert (stored["annual_salary"][1], stored["sex"][1], stored["id"].iloc[-1]) == (1e8, "male", "new")
    assert (fresh(census).members, fresh(census).exited) == (census.members, 1)
    assert AuditEvent.objects.about(census).filter(action="upserted").count() == 1
    assert upsert(api(analyst), census, *rows).json() == {"created": 0, "changed": 0, "unchanged": 3}


def test_an_upsert_with_any_fault_changes_nothing(api, analyst, census):
    faulty = [
        NEW,
        {"member_id": "000002", "hire_date": "1900-01-01"},
        NEW,
        NEW | {"member_id": "x", "sex": "male", "hire_date": None},
    ]
    fields = refused_fields(upsert(api(analyst), census, *faulty))
    assert fields == ["participants.1.hire_date", "participants.2.member_id", "participants.3.hire_date"]
    assert refused_fields(upsert(api(analyst), census, NEW | {"salary": 1})) == ["participants.0.salary"]
    assert "participants.0.sex" in refused_fields(upsert(api(analyst), census, {"member_id": "bare"}))
    assert_holds(census, clean_frame())


def test_participants_are_listed_created_and_changed(api, analyst, outsider, census, empty):
    client, address = api(analyst), "/api/v1/participants/"
    created = client.post(address, NEW | {"census": census.pk}).json()
    one = f"{address}{created['id']}/"
    assert client.patch(one, {"name": "Budi"}, headers={"If-Match": '"1"'}).json()["revision"] == 2
    assert client.patch(one, {"name": "Late"}, headers={"If-Match": '"1"'}).status_code == 412
    assert refused_fields(client.patch(one, {"census": empty.pk})) == ["census"]
    for query in ({"search": "budi", "ordering": "-birth_date", "status": "active"}, {"member_id": "new"}):
        assert [row["id"] for row in client.get(address, {"census": census.pk, **query}).json()["results"]] == [
            created["id"]
        ]
    assert refused_fields(api(outsider).get(address, {"census": census.pk})) == ["census"]
    assert client.delete(one).status_code == 204


def test_a_census_is_created_for_ones_own_plan_only(api, analyst, outsider, plan):
    body = {"plan": plan.pk, "name": "2025", "date": "2025-12-31"}
    assert api(analyst).post("/api/v1/censuses/", body).json()["members"] == 0
    assert refused_fields(api(outsider).post("/api/v1/censuses/", body)) == ["plan"]
    assert refused_fields(api(analyst).post("/api/v1/censuses/", body | {"date": "0001-01-01"})) == ["date"]


def test_screening_answers_202_until_a_worker_has_done_it(api, viewer, census, empty, monkeypatch):
    address = f"/api/v1/censuses/{census.pk}/screening/"
    assert api(viewer).get(f"/api/v1/censuses/{empty.pk}/screening/").json()["statuses"] == []
    assert refused_fields(api(viewer).get(address, {"previous": empty.pk})) == ["previous"]
    monkeypatch.setattr(review, "ROWS_SCREENED_AT_ONCE", 1)
    assert api(viewer).get(address).status_code == 202
    work()
    assert sum(row["members"] for row in api(viewer).get(address).json()["statuses"]) == census.members
