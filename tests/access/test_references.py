"""Another organisation's id gets nowhere: not in a form, a query string or a request's body."""

import pytest
from django import forms
from rest_framework import relations, serializers

from accounts.api.base import OwnedRelation
from tests.access.routes import ROUTES
from tests.access.walk import VIEWER, visit
from tests.access.world import build_world
from tests.forms import as_shown

SECRET = "Rahasia"
# What a parameter of each name refers to.
REFERENCES = {
    "plan": "plan",
    "assumptions": "assumptions",
    "census": "census",
    "previous": "earlier_census",
    "run": "run",
    "by": "run",
    "opening": "earlier_run",
    "like": "run",
    "mortality": "table",
    "male": "table",
}


@pytest.fixture
def ours(owner):
    return build_world(owner, SECRET)


@pytest.fixture
def theirs(ours, outsider):
    return build_world(outsider, "Lain")


def forms_in(response):
    for context in response.context or []:
        for value in context.flatten().values() if hasattr(context, "flatten") else []:
            form = getattr(value, "form", value) if type(value).__name__.endswith("AdminForm") else value
            if isinstance(form, forms.BaseForm):
                yield form


def test_no_form_offers_or_takes_another_organisations_rows(ours, theirs, outsider, pages):
    client, checked = pages(outsider), set()
    for name, route in ROUTES.items():
        for form in forms_in(visit(client, "GET", next(route.addresses(name, theirs))).response):
            for key, field in form.fields.items():
                if isinstance(field, forms.ModelChoiceField) and key != "id":  # An inline's id has the next test.
                    # A form takes exactly what its queryset holds.
                    assert SECRET not in str([str(row) for row in field.queryset]), f"{key} of {name}"
                    checked.add((name, key))
    assert {("runs:new", "census"), ("admin:plans_assumptionset_change", "mortality")} <= checked


def test_an_inlines_hidden_id_reaches_no_other_organisations_row(ours, theirs, outsider, pages):
    client, address = pages(outsider), f"/admin/plans/plan/{theirs.plan.pk}/change/"
    page = client.get(address).context
    inline = page["inline_admin_formsets"][0].formset
    shown = as_shown(page["adminform"].form, inline.management_form, *inline.forms)
    before = list(ours.plan.benefits.values())
    for change in ({f"{inline.prefix}-0-name": "Mine"}, {f"{inline.prefix}-0-DELETE": "on"}):
        answer = client.post(address, shown | {f"{inline.prefix}-0-id": before[0]["id"]} | change, follow=True)
        assert SECRET not in answer.text
        assert list(ours.plan.benefits.values()) == before


def test_no_query_string_reaches_another_organisation(ours, theirs, outsider, pages):
    client = pages(outsider)
    references = {key: getattr(ours, row).pk for key, row in REFERENCES.items()}
    queries = [
        references | {"other": ours.run.pk, "subject_type": "plans.plan", "subject_id": ours.plan.pk},
        {"other": ours.table.pk, "q": SECRET[:4], "search": SECRET[:4]},
    ]
    for name, route in ROUTES.items():
        address = next(route.addresses(name, theirs)).partition("?")[0]
        for query in queries if route.role >= VIEWER else []:
            answer = visit(client, "GET", address, query_params=query)
            assert answer.status < 500, f"{address} with {query}"
            assert not answer.mentions(SECRET), f"{address} with {query}"


def test_no_request_body_takes_another_organisations_id(ours, theirs, outsider, api):
    client, refused = api(outsider), set()
    schema = client.get("/api/v1/schema/?format=json").json()
    addresses = {next(route.addresses(name, theirs)).partition("?")[0] for name, route in ROUTES.items()}
    for address in addresses:
        template = "/".join("{id}" if part.isdecimal() else part for part in address.split("/"))
        for method, operation in schema["paths"].get(template, {}).items():
            body = operation.get("requestBody", {}).get("content", {}).get("application/json", {}).get("schema", {})
            fields = schema["components"]["schemas"].get(body.get("$ref", "").rpartition("/")[2], {})
            for key, field in fields.get("properties", {}).items():
                if key in REFERENCES and field.get("type") == "integer":
                    answer = visit(client, method, address, data={key: getattr(ours, REFERENCES[key]).pk})
                    errors = [(error["field"], error["code"]) for error in answer.response.json()["errors"]]
                    assert (key, "does_not_exist") in errors, f"{method} {address}"
                    refused.add(key)
    assert refused >= {"plan", "assumptions", "census", "by", "mortality", "male"}


def descendants(cls):
    return {found for child in cls.__subclasses__() for found in {child, *descendants(child)}}


def test_every_id_in_a_body_is_looked_up_among_the_actors_rows(db, client):
    components = client.get("/api/v1/schema/?format=json").json()["components"]["schemas"]
    bodies = {name.removesuffix("Request") + "Serializer" for name in components if name.endswith("Request")}
    references = {
        f"{cls.__name__}.{name}": getattr(field, "child_relation", field)
        for cls in descendants(serializers.Serializer)
        if cls.__name__ in bodies
        for name, field in cls().fields.items()
        if isinstance(field, relations.RelatedField | relations.ManyRelatedField) and not field.read_only
    }
    assert "PlanSerializer.assumptions" in references
    assert [name for name, field in references.items() if not isinstance(field, OwnedRelation)] == []
