from django.core.files.uploadedfile import SimpleUploadedFile

from tables import services
from tables.models import RateTable

TABLES = "/api/v1/tables/"


def send(client, action, text, **choices):
    return client.post(
        f"{TABLES}{action}/", {"file": SimpleUploadedFile("t.csv", text.encode()), **choices}, "multipart"
    )


def test_create_change_and_list_versions(api, analyst):
    client = api(analyst)
    created = client.post(TABLES, {"name": "A", "kind": "exit", "first": 20, "rates": {"all": [0.1]}})
    address = f"{TABLES}{created.data['id']}/"
    services.mark_used(RateTable.objects.filter(name="A"))
    assert client.patch(address, {"rates": {"all": [0.2]}}, headers={"If-Match": created["ETag"]}).data["version"] == 2
    assert client.patch(address, {"name": "B"}, headers={"If-Match": created["ETag"]}).status_code == 412
    assert [row["rates"] for row in client.get(f"{address}versions/").json()] == [{"all": [0.2]}, {"all": [0.1]}]
    assert client.get(TABLES, {"kind": "exit"}).data["count"] == 1
    assert client.patch(address, {"rates": {"all": [8]}}).json()["errors"][0]["field"] == "rates"
    assert client.delete(address).status_code == 204
    assert not RateTable.objects.filter(name="A")


def test_a_question_names_the_field_that_answers_it(api, analyst):
    client, text = api(analyst), "age,turnover\n20,8\n21,6\n"
    (problem,) = send(client, "preview", text).json()["problems"]
    assert (problem["code"], problem["field"]) == ("which_unit", "unit")
    assert send(client, "import", text).json()["errors"] == [problem]
    assert send(client, "preview", text, unit="percent").json()["table"]["rates"] == {"all": [0.08, 0.06]}
    assert not RateTable.objects.filter(kind="exit")
    assert send(client, "import", text, unit="percent", name="Exits").status_code == 201
    assert RateTable.objects.get(name="Exits").rates == {"all": [0.08, 0.06]}


def test_commutation_comparison_and_export(api, viewer, table, shipped):
    client, address = api(viewer), f"{TABLES}{table.pk}/"
    assert client.get(f"{address}commutation/", {"interest": 0}).json()[0]["annuity"] == 1 + 0.9 + 0.72
    assert client.get(f"{address}commutation/", {"interest": "nan"}).status_code == 400
    short = client.get(f"{TABLES}{shipped('taspen-2012').pk}/commutation/", {"interest": 0.05})
    assert short.json()[0]["annuity"] is None
    assert {row["ratio"] for row in client.get(f"{address}comparison/", {"other": table.pk}).json()} == {1}
    assert client.get(f"{address}comparison/", {"other": shipped("winklevoss-merit").pk}).status_code == 400
    assert client.get(f"{address}export/csv/").getvalue() == b"age,male,female\n60,0.1,0.05\n61,0.2,0.1\n62,1,1\n"


def test_another_organisations_table_is_out_of_reach(api, outsider, table, shipped):
    client, sult = api(outsider), shipped("sult").pk
    assert client.get(f"{TABLES}{table.pk}/").status_code == 404
    assert client.get(f"{TABLES}{sult}/comparison/", {"other": table.pk}).status_code == 400
    assert client.post(f"{TABLES}combine/", {"name": "B", "male": table.pk, "female": sult}).status_code == 400
    assert client.post(f"{TABLES}combine/", {"name": "B", "male": sult, "female": sult}).status_code == 201
    assert client.delete(f"{TABLES}{sult}/").status_code == 403
