import pytest
from django.core.exceptions import PermissionDenied

from accounts.models import AuditEvent
from tests.valuation.calculator.reading import FIRST_STUDY, FOUR, link, text
from valuation.calculator import services
from valuation.calculator.models import SavedCalculation

ENDPOINT = "/api/v1/saved-calculations/"


@pytest.fixture
def saved(viewer):
    return services.save_calculation(actor=viewer, instance=SavedCalculation(name="Thesis", inputs=FIRST_STUDY))


def test_a_saved_calculation_joins_the_history_and_opens_again(pages, viewer):
    client = pages(viewer)
    assert "Nothing saved yet" in text(client.get("/calculator/saved/"))
    history = client.post(link(client.get("/calculator/", FIRST_STUDY), "Save"), {"name": "Chapter 4"}, follow=True)
    assert "Chapter 4 Rp 119,520,965" in text(history)
    assert "1,391,599" in text(client.get(link(history, "Chapter 4")))


def test_the_audit_trail_has_the_name_and_not_the_salary(saved):
    details = str(AuditEvent.objects.get(subject_type="calculator.savedcalculation").details)
    assert "Thesis" in details
    assert "36000000" not in details


@pytest.mark.parametrize("other", ["owner", "outsider"])
def test_nobody_else_sees_or_changes_it(request, pages, api, saved, other):
    actor = request.getfixturevalue(other)
    assert "Thesis" not in text(pages(actor).get("/calculator/saved/"))
    assert pages(actor).post(f"/calculator/saved/{saved.pk}/delete/").status_code == 404
    assert api(actor).get(f"{ENDPOINT}{saved.pk}/").status_code == 404
    with pytest.raises(PermissionDenied):
        services.delete_calculation(actor=actor, instance=saved)


def test_its_author_deletes_it(pages, viewer, saved):
    pages(viewer).post(f"/calculator/saved/{saved.pk}/delete/")
    assert not SavedCalculation.objects.exists()


def test_the_api_saves_and_recomputes(api, viewer):
    created = api(viewer).post(ENDPOINT, {"name": "Mine", "inputs": FOUR | {"salary": "Rp 36.000.000"}}).json()
    assert created["inputs"] == FOUR
    changed = api(viewer).patch(f"{ENDPOINT}{created['id']}/", {"inputs": FOUR | {"accrual": 5}}).json()
    assert changed["benefit"] == pytest.approx(2 * created["benefit"])


@pytest.mark.parametrize("typed", [{"salry": "1"}, {"interest": "x"}, {"table": "taspen-2012"}])
def test_bad_inputs_are_not_saved(api, viewer, typed):
    [error] = api(viewer).post(ENDPOINT, {"name": "Mine", "inputs": FOUR | typed}).json()["errors"]
    assert error["message"].startswith(next(iter(typed)))
    assert not SavedCalculation.objects.exists()
