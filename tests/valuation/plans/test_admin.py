from tests.forms import as_shown
from valuation.plans import documents
from valuation.plans.models import AssumptionSet, Plan


def submit(client, address, **changes):
    context = client.get(address).context
    formsets = [inline.formset for inline in context["inline_admin_formsets"]]
    forms = [form for formset in formsets for form in (formset.management_form, *formset)]
    return client.post(address, as_shown(context["adminform"].form, *forms) | changes)


def test_a_plan_and_its_benefits_are_one_revision(pages, analyst, plan):
    changes = {"retirement_age": 60, "benefits-0-accrual": "2", "benefits-4-DELETE": "on"}
    assert submit(pages(analyst), f"/admin/plans/plan/{plan.pk}/change/", **changes).status_code == 302
    expected = documents.plan_section(plan) | {"retirement_age": 60}
    expected["benefits"][0]["accrual"] = 0.02
    del expected["benefits"][4]
    assert documents.plan_section(Plan.objects.get()) == expected
    assert Plan.objects.get().revision == plan.revision + 1


def test_a_plan_is_created_with_a_benefit(pages, analyst):
    benefit = {"name": "Pension", "on": "retirement", "form": "pension", "salary": "final", "accrual": "2.5"}
    benefit |= {"service": "actual", "share": "100", "attribution": "service"}
    typed = {f"benefits-0-{name}": value for name, value in benefit.items()} | {"benefits-TOTAL_FORMS": 1}
    submit(pages(analyst), "/admin/plans/plan/add/", name="New", retirement_age=56, **typed)
    assert Plan.objects.of(analyst).get().benefit_list[0].accrual == 0.025


def test_a_refusal_stands_beside_the_benefits_field(pages, analyst, plan):
    page = submit(pages(analyst), f"/admin/plans/plan/{plan.pk}/change/", **{"benefits-1-form": "pension"})
    assert list(page.context["inline_admin_formsets"][0].formset.errors[1]) == ["form"]
    assert Plan.objects.get().revision == plan.revision


def test_assumptions_are_edited_in_percentages(pages, analyst, plan):
    submit(pages(analyst), f"/admin/plans/assumptionset/{plan.assumptions_id}/change/", interest="7")
    assert AssumptionSet.objects.get().interest == 0.07


def test_a_viewer_reads_without_a_form(pages, viewer, plan):
    for address in (f"plan/{plan.pk}", f"assumptionset/{plan.assumptions_id}"):
        page = pages(viewer).get(f"/admin/plans/{address}/change/")
        assert "Fund" in page.text
        assert 'name="_save"' not in page.text
