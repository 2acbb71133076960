from datetime import date

import pytest
from django.urls import reverse

from tests.forms import resubmit
from tests.valuation.census.helpers import (
    DAY,
    assert_holds,
    clean_frame,
    file,
    fresh,
    imported,
    sheets,
    start,
    stored_frame,
    work,
)
from valuation.census import review, services
from valuation.census.models import Census, CensusImport, Participant, Screening

PAYROLL = (
    b"Kode;Lahir;Masuk;Kolom A;Kolom B;Keadaan\n"
    b"a;17/04/1980;01/02/2005;5.000.000;1.000.000;Aktif\n"
    b"b;23/09/1985;01/07/2010;6.000.000;500.000;Kontrak X\n"
)


def page(name, instance):
    return reverse(f"census:{name}", args=[instance.pk])


def text(response):
    assert response.status_code == 200
    return response.content.decode()


def submit(client, address, button, **changes):
    response = resubmit(client, address, **{button: "", **changes})
    work()
    return response


@pytest.fixture
def last_year(analyst, plan):
    frame = clean_frame().query("not hire_date > '2024-12-31'").copy()
    frame.loc[0, "sex"], frame.loc[1, "id"] = "male", "gone"
    return services.create_census(actor=analyst, plan=plan, name="Last year", date=date(2024, 12, 31), frame=frame)


def test_from_the_upload_through_a_question_to_the_census(pages, analyst, plan):
    client = pages(analyst)
    address = resubmit(client, reverse("census:new"), date=DAY, file=file("ask-monthly-or-annual.csv")).url
    assert "Waiting for a worker" in text(client.get(address))
    work()
    assert 'name="import"' not in text(client.get(address))
    submit(client, address, "preview", **{"answer-0": "monthly"})
    assert f"ready to import: {len(clean_frame())}" in text(client.get(address))
    submit(client, address, "import")
    assert "Participants imported" in text(client.get(address))
    assert Census.objects.get().name == "Census at 31 Dec 2025"
    assert_holds(Census.objects.get(), clean_frame())


def test_columns_are_remapped_added_together_and_filled_in(pages, analyst, empty):
    client, address = pages(analyst), imported(analyst, empty, PAYROLL, confirmed=False).get_absolute_url()
    uses = ["id", "birth_date", "hire_date", "annual_salary", "annual_salary", "status"]
    choices = {f"column-{number}": use for number, use in enumerate(uses)}
    submit(client, address, "import", **choices, **{"constant-sex": "female", "pay": "monthly"})
    assert "Kontrak X" in text(client.get(address))
    words = client.get(address).context["form"].columns[5].words
    submit(client, address, "import", **{words[-1].name: "active"})
    assert fresh(empty).size == 0, "a changed mapping is previewed before it is imported"
    submit(client, address, "import")
    assert stored_frame(empty)[["id", "sex", "annual_salary"]].values.tolist() == [
        ["a", "female", 72e6],
        ["b", "female", 78e6],
    ]
    assert imported(analyst, empty, PAYROLL).status == "finished"


def test_two_columns_cannot_both_be_the_id(pages, analyst, empty):
    address = imported(analyst, empty, "clean.csv", confirmed=False).get_absolute_url()
    assert "Only one column can be" in text(submit(pages(analyst), address, "preview", **{"column-1": "id"}))


def test_problems_are_listed_and_downloaded(pages, analyst, viewer, empty):
    failed = imported(analyst, empty, "problems.csv", confirmed=False)
    shown = pages(viewer).get(failed.get_absolute_url())
    assert [problem.row for problem, _cause in shown.context["page"]] == list(range(3, 11))
    assert "1990-02-30" in text(shown)
    assert len(sheets(pages(viewer).get(page("import-problems", failed)))[0]) == 9
    assert pages(viewer).post(failed.get_absolute_url()).status_code == 403


def test_a_file_that_is_no_census_is_explained(pages, analyst, empty):
    failed = imported(analyst, empty, b"%PDF-1.7 and so on", confirmed=False)
    assert "Nothing was imported" in text(pages(analyst).get(failed.get_absolute_url()))


def test_an_import_is_cancelled_and_tried_again(pages, analyst, empty):
    client, started = pages(analyst), start(analyst, empty, "clean.csv")
    assert "was cancelled" in text(client.post(page("import-cancel", started), follow=True))
    submit(client, started.get_absolute_url(), "import")
    assert CensusImport.objects.get().status == "finished"


@pytest.mark.parametrize("name", ["detail", "participants", "screening"])
def test_an_empty_census_says_what_to_do(pages, analyst, empty, name):
    assert "Import a file" in text(pages(analyst).get(page(name, empty)))


def test_a_participant_is_added_edited_found_and_deleted(pages, analyst, census):
    client = pages(analyst)
    fields = {
        "member_id": "x",
        "name": "<script>",
        "sex": "male",
        "birth_date": "1980-01-01",
        "hire_date": "2000-01-01",
    }
    assert "an active member needs it" in text(resubmit(client, page("participant-new", census), **fields))
    resubmit(client, page("participant-new", census), **fields, annual_salary="36.000.000")
    participant = Participant.objects.get(member_id="x")
    resubmit(client, page("participant-edit", participant), group="Medan")
    found = text(client.get(page("participants", census), {"q": "medan", "sort": "-name", "status": "active"}))
    assert "&lt;script&gt;" in found
    assert "36,000,000" in found
    assert "Medan" in text(client.get(participant.get_absolute_url()))
    assert len(client.get(page("participant-history", participant)).context["page"]) == 2
    client.post(page("participant-delete", participant))
    assert_holds(census, clean_frame())


def test_screening_compares_with_the_previous_census(pages, viewer, census, last_year):
    client = pages(viewer)
    assert "Active members by age and service" in text(client.get(page("detail", census)))
    assert "The sex has changed" in text(client.get(page("findings", census)))
    shown = client.get(page("screening", census))
    totals = {str(label): counts[-1] for label, counts in shown.context["movements"]}
    assert (totals["No longer present"], totals["At this census"]) == (-1, census.members)
    rows = [row for sheet in sheets(client.get(page("screening-xlsx", census))) for row in sheet]
    assert ("000001", "Female", "Male") in rows
    assert ("gone", "Active") in rows


def test_a_large_census_is_screened_by_a_worker_and_again_after_an_edit(pages, analyst, census, last_year, monkeypatch):
    client, address = pages(analyst), page("screening", census)
    at_once = client.get(address).context["review"]
    monkeypatch.setattr(review, "ROWS_SCREENED_AT_ONCE", 1)
    assert "Waiting for a worker" in text(client.get(address))
    work()
    assert client.get(address).context["review"] == at_once
    resubmit(client, page("participant-edit", census.version.participants.get(member_id="000001")), sex="male")
    assert "Waiting for a worker" in text(client.get(address))
    work()
    assert "The sex has changed" not in text(client.get(address))
    assert Screening.objects.count() == 1


def test_the_list_keeps_to_the_organisation_and_the_plan(pages, analyst, outsider, census):
    address = reverse("census:list")
    assert "Year end" in text(pages(analyst).get(address, {"plan": census.plan_id, "q": "year"}))
    assert "No censuses yet" in text(pages(outsider).get(address, {"plan": census.plan_id}))
    assert pages(outsider).get(census.version.participants.first().get_absolute_url()).status_code == 404


def test_the_admin_lists_one_census_and_writes_through_the_services(pages, analyst, outsider, census, last_year):
    client, address = pages(analyst), reverse("admin:census_participant_changelist")
    assert client.get(address).context["cl"].result_count == census.size
    best_paid = (
        client.get(address, {"census": last_year.pk, "o": "-6", "standing": "active"}).context["cl"].result_list[0]
    )
    assert best_paid.annual_salary == stored_frame(last_year)["annual_salary"].max()
    assert pages(outsider).get(address, {"census": census.pk}).context["cl"].result_count == 0

    fields = {"census": census.pk, "member_id": "x", "sex": "male", "birth_date": "1950-01-01", "status": "pensioner"}
    assert "out of service needs it" in text(client.post(reverse("admin:census_participant_add"), fields))
    client.post(reverse("admin:census_participant_add"), fields | {"annual_pension": "1.000.000"})
    added = Participant.objects.get(member_id="x")
    client.post(reverse("admin:census_participant_change", args=[added.pk]), fields | {"annual_pension": "2.000.000"})
    assert stored_frame(census)["annual_pension"].iloc[-1] == 2e6
    imported(analyst, census, "clean.csv")
    assert "clean.csv" in text(client.get(reverse("admin:census_censusimport_changelist")))
    client.post(reverse("admin:census_census_delete", args=[census.pk]), {"post": "yes"})
    assert list(Census.objects.all()) == [last_year]
