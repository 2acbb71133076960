"""OpenID Connect, against a provider whose HTTP answers are made up here."""

import json
from unittest import mock
from urllib.parse import parse_qs, urlsplit

import pytest
import requests

from accounts import services
from accounts.models import AuditEvent, Role, User

ISSUER = "https://id.example.org"


@pytest.fixture
def sign_on(client, settings, db):
    application = {"provider_id": "oidc", "name": "Contoh ID", "client_id": "purna", "secret": "secret"}
    settings.SOCIALACCOUNT_PROVIDERS = {
        "openid_connect": {"APPS": [application | {"settings": {"server_url": ISSUER}}]}
    }

    def go(email, *, verified=True):
        answers = {
            "/.well-known/openid-configuration": {
                f"{name}_endpoint": f"{ISSUER}/{name}" for name in ("authorization", "token", "userinfo")
            },
            "/token": {"access_token": "opaque"},
            "/userinfo": {"sub": "1", "email": email, "email_verified": verified, "name": "Sari"},
        }

        def answer(session, request, **kwargs):
            response = requests.Response()
            response.status_code, response.headers["content-type"] = 200, "application/json"
            response._content = json.dumps(answers[urlsplit(request.url).path]).encode()
            return response

        with mock.patch("requests.Session.send", answer):
            state = parse_qs(urlsplit(client.post("/account/oidc/login/").url).query)["state"][0]
            return client.get("/account/oidc/callback/", {"code": "code", "state": state})

    return go


def test_it_is_absent_unless_configured(client, db):
    assert "Continue with" not in client.get("/account/login/").text
    assert client.post("/account/oidc/login/").status_code == 404


def test_a_member_signs_in(client, sign_on, analyst):
    assert "Continue with Contoh ID" in client.get("/account/login/").text
    sign_on(analyst.user.email)
    assert client.get("/api/v1/").json()["role"] == "analyst"
    assert AuditEvent.objects.get(action="signed_in").details["sign_in_method"] == "oidc"


def test_a_password_that_someone_else_may_have_set_stops_working(sign_on, owner, password):
    sign_on(owner.user.email)
    assert not User.objects.get().check_password(password)


@pytest.mark.parametrize(("email", "verified"), [("stranger@example.org", True), ("owner@example.org", False)])
def test_a_stranger_or_an_unconfirmed_address_is_refused(client, sign_on, owner, email, verified):
    assert "You need an invitation" in sign_on(email, verified=verified).text
    assert (client.get("/api/v1/").status_code, User.objects.count()) == (401, 1)
    assert AuditEvent.objects.get().action == "sign_in_failed"


def test_an_invited_person_needs_no_password_but_still_the_link(client, sign_on, owner):
    _, secret = services.invite(actor=owner, email="sari@example.org", role=Role.VIEWER)
    sign_on("sari@example.org")
    assert client.get("/people/").status_code == 403
    client.post(f"/account/invitations/{secret}/")
    assert "Sari" in client.get("/people/").text


def test_the_second_factor_is_still_asked_for(sign_on, owner, give_totp):
    give_totp(owner)
    assert sign_on(owner.user.email).url == "/account/2fa/authenticate/"


def test_a_provider_that_is_down_is_named_as_the_cause(client, sign_on):
    with mock.patch("requests.Session.send", side_effect=requests.ConnectionError):
        assert "Single sign-on failed" in client.post("/account/oidc/login/").text
