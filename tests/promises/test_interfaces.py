"""A program written against a release keeps working."""

import json
from pathlib import Path

import pytest

from tests.promises import interfaces
from tests.promises.compatibility import Comparison

RELEASES = sorted(Path(__file__).parent.glob("releases/*"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def recorded(release, name):
    return json.loads((release / name).read_text())


@each_release
def test_nothing_in_the_api_is_removed_or_narrowed(release):
    today = json.loads(json.dumps(interfaces.openapi(), default=str))
    assert list(Comparison(recorded(release, "openapi.json"), today).of_api()) == []


@each_release
def test_every_valuation_file_is_still_accepted(release):
    old, new = recorded(release, "interfaces.json")["valuation_file"], interfaces.others()["valuation_file"]
    assert list(Comparison(old, new).schema("file", old, json.loads(json.dumps(new)), sent=True)) == []


@each_release
def test_commands_functions_pages_and_tables_remain(release):
    old, new = recorded(release, "interfaces.json"), interfaces.others()
    for kind in ("names", "pages", "tables"):
        assert set(old[kind]) <= set(new[kind])
    for kind in ("commands", "functions"):
        for name, parameters in old[kind].items():
            assert set(parameters) <= set(new[kind][name]), name
            assert {each for each, needed in new[kind][name].items() if needed} <= {
                each for each, needed in parameters.items() if needed
            }, name
    for name, parameters in old["functions"].items():
        assert list(new["functions"][name])[: len(parameters)] == list(parameters)


def _schema(document, name):
    return document["components"]["schemas"][name]


@pytest.mark.parametrize(
    ("damage", "complaint"),
    [
        (lambda api: api["paths"]["/api/v1/plans/"].pop("post"), "POST /api/v1/plans/ is gone"),
        (lambda api: api["paths"]["/api/v1/plans/"]["get"]["parameters"].pop(), "is gone"),
        (lambda api: _schema(api, "Plan")["properties"].pop("currency"), "currency is gone"),
        (lambda api: _schema(api, "Plan")["properties"]["name"].update(type="integer"), "changed its type"),
        (lambda api: _schema(api, "PlanRequest")["properties"]["name"].update(maxLength=5), "lower ceiling"),
        (lambda api: _schema(api, "PlanRequest")["required"].append("currency"), "now required"),
        (
            lambda api: _schema(api, "PlanFromTemplateRequest")["properties"].update(
                template={"type": "string", "enum": ["severance"]}
            ),
            "lost a value",
        ),
    ],
)
def test_the_comparison_notices(damage, complaint):
    old, new = (recorded(RELEASES[0], "openapi.json") for _ in range(2))
    damage(new)
    assert any(complaint in fault for fault in Comparison(old, new).of_api())
