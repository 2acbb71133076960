import hashlib

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from accounts.models import AuditEvent
from tables import services
from tables.models import RateTable, Upload
from tests.forms import resubmit
from tests.spreadsheets.rates.files import read, xtbml

TABS = ["detail", "commutation", "compare", "versions", "history"]
KINDS = [
    {"kind": "mortality", "first": 80, "rates": {"male": [0.12345678901234568, 1], "female": [1e-7, 0.5]}},
    {"kind": "exit", "by": "service", "first": 0, "rates": {"all": [0.01125, 0.07, 0]}},
    {"kind": "merit", "first": 20, "rates": {"all": [100, 104.125, 108, 120]}},
    {"kind": "yield_curve", "by": "term", "first": 1, "rates": {"all": [-0.002, 0.06125]}},
]


def address(name, table):
    return reverse(f"tables:{name}", args=[table.pk])


def upload(client, text, name="rates.csv"):
    return client.post(reverse("tables:upload"), {"file": SimpleUploadedFile(name, text.encode())})


def own_tables():
    return RateTable.objects.filter(shipped_name="")


def test_a_table_is_seen_only_in_its_organisation(pages, viewer, outsider, table):
    for name in [*TABS, "export-csv"]:
        assert pages(viewer).get(address(name, table)).status_code == 200
        assert pages(outsider).get(address(name, table)).status_code == 404


def test_the_list_searches_and_filters(pages, viewer, table, shipped):
    def listed(**query):
        return list(pages(viewer).get(reverse("tables:list"), query).context["page"])

    assert listed()[0] == table
    assert listed(q="tmi-2019") == [shipped("tmi-2019")]
    assert listed(kind="merit") == [shipped("winklevoss-merit")]


def test_an_upload_goes_through_its_questions(pages, analyst):
    client, text = pages(analyst), "Usia;A;B\n20-21;8;1\n22;6;2\n"
    preview = upload(client, text).url
    for query, question in (("", "part"), ("part=1", "unit"), ("part=1&unit=percent", "kind")):
        assert list(client.get(f"{preview}?{query}").context["choices"].errors) == [question]
        client.post(f"{preview}?{query}", {"name": "Too soon"})
    assert not own_tables()
    assert resubmit(client, f"{preview}?part=1&unit=percent&kind=exit", name="Turnover").status_code == 302
    table = own_tables().get()
    assert (table.name, table.kind, table.first, table.rates) == ("Turnover", "exit", 20, {"all": [0.08, 0.08, 0.06]})
    assert AuditEvent.objects.get(action="imported").details["digest"] == hashlib.sha256(text.encode()).hexdigest()
    assert not Upload.objects.exists()


def test_an_upload_is_its_organisations_alone(pages, analyst, outsider):
    assert pages(outsider).get(upload(pages(analyst), "age,qx\n20,0.1\n").url).status_code == 404


def test_an_improvement_scale_cannot_be_saved(pages, analyst):
    client = pages(analyst)
    preview = upload(client, xtbml("Projection Scale", (["Age"], {60: 0.01}))).url
    assert "improvement scale" in client.post(f"{preview}?kind=mortality", {"name": "AA"}).text
    assert not own_tables()


def test_a_file_without_a_table_is_refused_at_once(pages, analyst):
    assert "No table was found" in upload(pages(analyst), "name,town\nAni,Solo").text


def test_typing_a_table(pages, analyst):
    client, create = pages(analyst), reverse("tables:new")
    refused = resubmit(client, create, name="Exits", kind="exit", rates="Age; Rate\n20; 5%\n21; x")
    assert "Row 3" in refused.context["form"].errors["rates"][0]
    assert list(resubmit(client, create, name="Exits", kind="exit", rates="20; 5%").context["form"].errors) == ["rates"]
    resubmit(client, create, name="Exits", kind="exit", rates="Masa kerja\tPria\tWanita\n0-1\t5%\t6%\n2; 1%; 2%")
    table = own_tables().get()
    assert (table.by, table.rates) == ("service", {"male": [0.05, 0.05, 0.01], "female": [0.06, 0.06, 0.02]})


@pytest.mark.parametrize("language", ["en", "id"])
@pytest.mark.parametrize("fields", KINDS, ids=lambda fields: fields["kind"])
def test_saving_the_form_and_exporting_change_no_rate(pages, analyst, fields, language):
    table = services.save_table(actor=analyst, instance=RateTable(name="=1+1 <script>", **fields))
    services.mark_used([table])
    client = pages(analyst)
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = language
    assert "1 <script>" not in client.get(address("detail", table)).text
    assert resubmit(client, address("edit", table)).status_code == 302
    table.refresh_from_db()
    assert (table.version, table.rates) == (1, fields["rates"])
    for ending in ("csv", "xlsx"):
        content = client.get(address(f"export-{ending}", table)).getvalue()
        again = read(content, kind=table.kind)
        assert (again.by, again.first, again.columns) == (table.by, table.first, table.rates)
    assert AuditEvent.objects.filter(action="exported").count() == 2


def test_a_shipped_table_is_copied_and_not_edited(pages, analyst, shipped):
    client, original = pages(analyst), shipped("tmi-2019")
    assert client.get(address("edit", original)).status_code == 404
    resubmit(client, address("copy", original))
    assert own_tables().get().rates == original.rates


def test_commutation_columns(pages, viewer, shipped):
    """Dickson, Hardy and Waters' standard table at 5%."""
    client = pages(viewer)
    rows = client.get(address("commutation", shipped("sult")), {"interest": "5,0"}).context["rows"]
    assert (rows[45]["age"], round(rows[45]["annuity"], 4)) == (65, 13.5498)
    assert rows[45]["monthly_annuity"] == pytest.approx(13.5498 - 11 / 24, abs=1e-4)
    assert client.get(address("commutation", shipped("sult")), {"download": ""}).getvalue().startswith(b"PK")
    assert "short of the end of life" in client.get(address("commutation", shipped("taspen-2012"))).text
    assert client.get(address("commutation", shipped("sult")), {"interest": "x"}).context["form"].errors


def test_comparing(pages, viewer, outsider, table, shipped):
    other = services.table_from_input(actor=outsider, name="B", kind="mortality", source={"first": 61, "all": [0.4]})
    assert pages(viewer).get(address("compare", table), {"other": other.pk}).context["form"].errors
    RateTable.objects.filter(pk=other.pk).update(organisation=viewer.organisation)
    rows = dict(pages(viewer).get(address("compare", table), {"other": other.pk}).context["rows"])
    assert rows[60] == ["0.10", "–", "–", "0.05", "–", "–"]
    assert rows[61] == ["0.20", "0.40", "50.0%", "0.10", "0.40", "25.0%"]


def test_combining_and_deleting(pages, analyst, table, shipped):
    client = pages(analyst)
    client.post(reverse("tables:combine"), {"name": "Both", "male": table.pk, "female": shipped("sult").pk})
    client.post(address("delete", table))
    assert [table.name for table in own_tables()] == ["Both"]


def test_the_admin_reads_files_and_edits(pages, analyst, viewer, shipped):
    client, file = pages(analyst), SimpleUploadedFile("exits.csv", b"service,a (%),b (%)\n0,5,7\n1,4,6\n")
    client.post(reverse("admin:tables_ratetable_add"), {"name": "Exits", "kind": "exit", "file": file, "part": 2})
    table = own_tables().get()
    assert (table.by, table.rates) == ("service", {"all": [0.07, 0.06]})
    assert AuditEvent.objects.get(action="imported").details["file"] == "exits.csv"
    change = reverse("admin:tables_ratetable_change", args=[table.pk])
    client.post(change, {"name": "Exits", "rates": "age; rate\n20; 3%"})
    assert own_tables().get().rates == {"all": [0.03]}
    assert "3%" in pages(viewer).get(change).text
    assert "Makeham" in client.get(reverse("admin:tables_ratetable_change", args=[shipped("sult").pk])).text
