"""After an erasure, no app's events still name the person."""

from django.db.models import Q

from accounts import audit
from accounts.models import AuditPart
from jobs.worker import work_until_idle
from tests.access.world import build_world
from valuation.census.services import save_participant


def naming(text):
    return AuditPart.objects.filter(Q(text__contains=text) | Q(person__contains=text))


def test_a_participant_is_erased_from_their_history_tab(owner, pages):
    participant, client = build_world(owner, "Contoh").participant, pages(owner)
    participant.name = "Ratna Wulandari"
    save_participant(actor=owner, instance=participant)
    history = f"/censuses/participants/{participant.pk}/history/"
    assert naming("Ratna").exists()

    client.post(f"/history/{client.get(history).context['personal_event'].pk}/erase/")
    assert not naming("Ratna").exists()
    assert [row.event.details is None for row in client.get(history).context["page"]] == [False, True, True]
    assert [report.faults for report in audit.verify_chains()] == [[]]


def test_someone_who_started_runs_is_erased_and_the_runs_still_verify(owner, api):
    world = build_world(owner, "Contoh")
    user, client = world.colleague.user, api(owner)
    assert naming(user.email).count() > 2

    client.post("/api/v1/audit-events/erase/", {"subject_type": "accounts.user", "subject_id": user.pk})
    assert not naming(user.email).exists()
    verification = client.post(f"/api/v1/runs/{world.earlier_run.pk}/verify/")
    work_until_idle()
    assert client.get(verification["Location"]).json()["verdict"] == "intact"
