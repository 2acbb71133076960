import io
import logging

import pytest

from jobs.context import labelled


@pytest.fixture
def log():
    """What the configured handler writes."""
    console = next(handler for handler in logging.getLogger().handlers if handler.name == "console")
    before = console.setStream(io.StringIO())
    yield console.stream
    console.setStream(before)


def test_a_request_is_logged_under_its_id_without_its_path_or_query(db, client, log):
    response = client.get("/account/password/reset/key/1-secret/?search=Peserta")
    assert f"request={response['X-Request-ID']} GET account_reset_password_from_key " in log.getvalue()
    assert "secret" not in log.getvalue()
    assert "Peserta" not in log.getvalue()


def test_an_exception_is_logged_with_its_place_and_ids_but_not_its_message(log):
    salary = "Rp 7.500.000"
    with labelled(run=12):
        try:
            float(salary)
        except ValueError:
            logging.getLogger("jobs").exception("Crashed")
    assert "run=12 Crashed" in log.getvalue()
    assert "float(salary)" in log.getvalue()
    assert log.getvalue().endswith("ValueError\n")
    assert salary not in log.getvalue()
