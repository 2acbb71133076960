import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from purna.cli import main

IZZATI = Path(__file__).parents[2] / "cases" / "published" / "izzati-2022.json"


def post(client, body):
    return client.post("/api/v1/calculate/", body, "application/json")


def test_it_answers_as_the_command_line_does(client):
    printed = CliRunner().invoke(main, ["calculate", str(IZZATI), "--json"]).stdout
    assert post(client, IZZATI.read_bytes()).json() == json.loads(printed)


def test_an_error_names_its_key(client):
    document = json.loads(IZZATI.read_text())
    document["assumptions"]["interest"] = 8
    response = post(client, document)
    [error] = response.json()["errors"]
    assert (response.status_code, error["code"], error["field"]) == (400, "not_a_fraction", "assumptions.interest")


@pytest.mark.parametrize(
    "body", [b"", b"[]", b"{", b"\xff\x00", b"[" * 100_000, b'{"a": 1, "a": 2}', b'{"\\ud800": 1}']
)
def test_what_is_no_valuation_file_is_refused(client, body):
    response = post(client, body)
    assert response.status_code == 400
    assert response.json()["errors"][0]["message"]


def test_a_large_file_is_refused(client):
    assert post(client, IZZATI.read_bytes() + b" " * 256 * 1024).status_code == 413


def test_a_closed_calculator_needs_a_sign_in(client, api, viewer, settings):
    settings.PUBLIC_CALCULATOR = False
    assert post(client, IZZATI.read_bytes()).status_code == 401
    assert api(viewer).post("/api/v1/calculate/", json.loads(IZZATI.read_text())).status_code == 200
