"""Reading, exporting and erasing the trail."""

import csv
import io
import re
from pathlib import Path

import pytest
from django.utils import translation

from accounts import audit, services
from accounts.access import Actor
from accounts.audit.wording import Worded
from accounts.models import AuditEvent, AuditPart, Channel, Membership, Organisation, Role, User


def saved(response):
    return b"".join(response.streaming_content).decode("utf-8-sig")


@pytest.fixture
def sari(owner, client):
    """Was invited, joined, made a token and a change, mistyped her password and changed her address."""
    _, secret = services.invite(actor=owner, email="sari@example.org", role=Role.OWNER)
    user = User(email="sari@example.org", name="Sari Dewi", password="!")
    actor = Actor.of(services.accept_invitation(secret=secret, user=user), Channel.PAGE)
    services.create_token(actor=actor, name="Sari's laptop")
    actor.organisation.self_approval = True
    services.save_organisation(actor=actor, instance=actor.organisation)
    client.post("/account/login/", {"login": user.email, "password": "wrong"})
    services.save_profile(user=user, name=user.name, email="sari.dewi@example.org")
    return actor


def parts_naming(text):
    return AuditPart.objects.filter(text__icontains=text) | AuditPart.objects.filter(person__icontains=text)


def test_events_are_worded_in_the_readers_language(owner, viewer):
    event = audit.record(owner, "role_changed", viewer.user, before={"role": "viewer"}, after={"role": "actuary"})
    assert (Worded(event).action, str(Worded(event).lines[0])) == ("Role changed", "Role: Viewer → Actuary")
    with translation.override("id"):
        assert (Worded(event).action, str(Worded(event).lines[0])) == ("Peran diubah", "Peran: Pembaca → Aktuaris")


@pytest.mark.parametrize(
    ("query", "actions"),
    [
        ("action=invited", ["invited"]),
        ("search=LAPTOP", ["created"]),
        ("subject_type=accounts.organisation&channel=page", ["changed"]),
        ("until=2000-01-01", []),
        ("since=2000-01-01&action=joined", ["joined"]),
    ],
)
def test_the_page_and_the_api_filter_alike(sari, viewer, pages, query, actions):
    assert [row.event.action for row in pages(viewer).get(f"/history/?{query}").context["page"]] == actions
    assert [row["action"] for row in pages(viewer).get(f"/api/v1/audit-events/?{query}").json()["results"]] == actions


def test_a_filter_that_cannot_be_read_is_not_ignored(sari, viewer, pages):
    assert "Enter a valid date" in pages(viewer).get("/history/export.csv?since=soon").text
    assert pages(viewer).get("/api/v1/audit-events/export/csv/?since=soon").status_code == 400


def test_an_export_is_filtered_and_is_itself_an_event(sari, viewer, pages):
    (row,) = csv.DictReader(io.StringIO(saved(pages(viewer).get("/history/export.csv?search=self_approval"))))
    assert (row["Who"], row["Details"]) == ("Sari Dewi", "An actuary may approve their own runs: No → Yes")
    assert (AuditEvent.objects.first().action, AuditEvent.objects.first().details["events"]) == ("exported", 1)


def test_the_manuals_script_recomputes_the_chain_from_an_export(sari, owner, api, tmp_path, monkeypatch, capsys):
    audit.erase_person(actor=owner, subject_type="accounts.user", subject_id=sari.user.pk)
    end = api(owner).get("/api/v1/audit-events/check/").json()["digest"]
    (tmp_path / "trail.json").write_bytes(api(owner).get("/api/v1/audit-events/export/json/").getvalue())
    monkeypatch.chdir(tmp_path)
    manual = (Path(__file__).parents[2] / "docs" / "history.md").read_text("utf-8")
    exec(re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1], {})
    assert capsys.readouterr().out.strip() == end


@pytest.mark.parametrize(("action", "page"), [("invited", "erase"), ("created", "erase"), ("joined", "erase-user")])
def test_a_person_is_erased_from_any_of_their_events_and_the_chain_verifies(sari, owner, pages, action, page):
    services.remove_member(actor=owner, instance=Membership.objects.get(user=sari.user))
    before = AuditEvent.objects.count()
    answer = pages(owner).post(f"/history/{AuditEvent.objects.get(action=action).pk}/{page}/", follow=True)

    assert "Personal details erased" in answer.text
    assert not parts_naming("sari").exists()
    assert AuditEvent.objects.count() == before + 2
    assert [report.faults for report in audit.verify_chains()] == [[], []]
    change = Worded(AuditEvent.objects.get(subject_type="accounts.organisation"))
    assert (change.who, len(change.lines)) == ("(erased)", 1)
    assert Worded(AuditEvent.objects.get(action="removed")).who == "owner@example.org"


def test_an_erasure_stops_at_the_organisation(sari, owner, outsider, api):
    person = {"subject_type": "accounts.user", "subject_id": sari.user.pk}
    assert api(outsider).post("/api/v1/audit-events/erase/", person).status_code == 409
    other = services.save_organisation(actor=sari, instance=Organisation(name="Hers"))
    assert api(owner).post("/api/v1/audit-events/erase/", person).status_code == 201
    assert set(parts_naming("sari").values_list("event__organisation", flat=True)) == {other.pk}


def test_the_admin_shows_an_objects_events_as_its_history(sari, viewer, pages):
    page = pages(viewer).get(f"/admin/accounts/organisation/{viewer.organisation.pk}/history/", follow=True)
    assert [event.action for event in page.context["cl"].result_list] == ["changed"]


def test_a_nul_in_a_filter_is_refused(viewer, pages):
    assert pages(viewer).get("/admin/accounts/auditevent/?action=%00").status_code == 400
    assert pages(viewer).get("/history/?search=%00").context["form"].errors
