"""No test here that lacks the `db` fixture may touch the database, which shows that the public pages reach no data."""

from unittest import mock

import pytest

from tests.valuation.calculator.reading import DOWNLOADS, FOUR, RESULT_PAGES
from valuation.calculator.methods import FAMILIES
from valuation.calculator.studies.catalogue import STUDIES

PAGES = ["/", "/about/", "/methods/", "/studies/", *(f"/calculator/{page}" for page in RESULT_PAGES + DOWNLOADS)]
PAGES += [f"/methods/{slug}/" for slug in FAMILIES] + [f"/studies/{slug}/" for slug in STUDIES]
SHORT = FOUR | {"retirement_age": "35"}


@pytest.mark.parametrize("language", ["en", "id"])
@pytest.mark.parametrize("address", PAGES)
def test_a_page_is_open_to_anyone(client, address, language):
    assert client.get(address, SHORT, headers={"Accept-Language": language}).status_code == 200


@pytest.mark.parametrize("address", PAGES)
def test_a_setting_closes_it(client, settings, address):
    settings.PUBLIC_CALCULATOR = False
    assert client.get(address).url.startswith("/account/login/")


def test_members_keep_a_closed_calculator(pages, viewer, settings):
    settings.PUBLIC_CALCULATOR = False
    assert pages(viewer).get("/calculator/", SHORT).status_code == 200


@pytest.mark.parametrize("address", ["/methods/aggregate/", "/studies/nobody/"])
def test_an_unknown_page_is_not_found(client, address):
    assert client.get(address).status_code == 404


def test_the_pages_and_the_endpoint_share_a_rate_limit(client, settings):
    settings.PUBLIC_REQUESTS_PER_MINUTE = 2
    with mock.patch("accounts.limits._WINDOW", 10**9):
        assert [client.get(page).status_code for page in ("/", "/about/", "/calculator/")] == [200, 200, 429]
        assert client.post("/api/v1/calculate/", {}, "application/json").status_code == 429


def test_a_long_address_is_refused(client):
    assert client.get("/calculator/", FOUR | {"salary": "1" * 2000}).status_code == 414
