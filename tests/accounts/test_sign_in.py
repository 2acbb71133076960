"""Passwords, limits on attempts, and the second factor."""

import re
from unittest import mock

import pytest
from django.test import Client

from accounts.audit import verify_chains
from accounts.models import AuditEvent, Membership, Organisation, Role, User


def sign_in(client, password, email="owner@example.org", **extra):
    return client.post("/account/login/", {"login": email, "password": password}, **extra)


def signed_in(client):
    return "_auth_user_id" in client.session


@pytest.fixture
def totp_required(organisation):
    Organisation.objects.filter(pk=organisation.pk).update(require_totp=True)


def test_a_sign_in_is_an_event_in_each_of_the_users_organisations(client, owner, outsider, password):
    Membership.objects.create(user=owner.user, organisation=outsider.organisation, role=Role.VIEWER)
    sign_in(client, password, "Owner@Example.org")
    events = AuditEvent.objects.filter(action="signed_in", user=owner.user)
    assert {event.organisation for event in events} == {owner.organisation, outsider.organisation}


def test_failed_sign_ins_have_their_own_chain(client, owner, viewer, outsider):
    sign_in(client, "wrong")
    sign_in(client, "wrong", "nobody@example.org")
    assert [(report.name, report.length, report.faults) for report in verify_chains()] == [("No organisation", 2, [])]
    seen = [[event.details["subject"] for event in AuditEvent.objects.of(one)] for one in (owner, viewer, outsider)]
    assert seen == [["owner@example.org"], [], []]


def test_five_wrong_passwords_stop_the_right_one_from_any_address(client, password):
    for attempt in range(5):
        sign_in(client, "wrong", REMOTE_ADDR=f"192.0.2.{attempt}", HTTP_HOST=f"localhost:{8000 + attempt}")
    assert "Too many failed login attempts" in sign_in(client, password).text
    assert not signed_in(client)


def test_there_is_no_sign_up_and_no_second_way_in(client, owner, password):
    assert client.get("/account/signup/").status_code == 404
    response = client.post("/admin/login/", {"username": owner.user.email, "password": password})
    assert response.url.startswith("/account/login/")
    assert not signed_in(client)


def test_a_password_is_reset_by_mail(client, owner, settings, mailoutbox):
    settings.EMAIL_CONFIGURED, settings.PUBLIC_URL = True, "https://purna.example.org"
    answers = {client.post("/account/password/reset/", {"email": email}).url for email in (owner.user.email, "a@b.org")}
    assert (len(answers), len(mailoutbox)) == (1, 1)
    link = re.search(r"https://purna.example.org(\S+)", mailoutbox[0].body)[1]
    client.post(client.get(link).url, {"password1": "a new long one", "password2": "a new long one"})
    sign_in(client, "a new long one")
    assert signed_in(client)
    assert Client().get(link).context["token_fail"]
    assert AuditEvent.objects.filter(action="password_reset", organisation=owner.organisation).exists()


def test_a_mail_server_that_is_down_gives_no_error_page(client, owner, pages, settings):
    settings.EMAIL_CONFIGURED = True
    with mock.patch("django.core.mail.EmailMessage.send", side_effect=ConnectionRefusedError):
        assert client.post("/account/password/reset/", {"email": owner.user.email}).status_code == 302
        assert "No mail was sent" in pages(owner).post("/people/invite/", {"email": "a@b.org", "role": "viewer"}).text


def test_without_mail_the_reset_page_names_the_command(client, db):
    assert "purna reset-password" in client.get("/account/password/reset/").text


def test_changing_ones_address_needs_the_password_and_is_recorded(client, owner, viewer, password, pages):
    profile = {"name": "Sari", "email": "Sari@example.org"}
    assert pages(owner).post("/account/edit/", profile).url.startswith("/account/reauthenticate/")
    sign_in(client, password)
    assert "email" in client.post("/account/edit/", profile | {"email": viewer.user.email}).context["form"].errors
    client.post("/account/edit/", profile)
    assert User.objects.get(pk=owner.user.pk).email == "sari@example.org"
    assert AuditEvent.objects.get(action="changed").details["changes"]["name"] == ["", "Sari"]


def test_a_password_alone_does_not_sign_in_someone_with_totp(client, owner, password, give_totp, code_for):
    secret = give_totp(owner)
    assert sign_in(client, password).url == "/account/2fa/authenticate/"
    client.post("/account/2fa/authenticate/", {"code": "wrong"})
    assert not signed_in(client)
    client.post("/account/2fa/authenticate/", {"code": code_for(secret)})
    assert signed_in(client)
    assert [event.action for event in AuditEvent.objects.of(owner)] == ["signed_in", "sign_in_failed"]


def test_guesses_at_the_code_are_limited(client, owner, password, give_totp, code_for):
    secret = give_totp(owner)
    sign_in(client, password)
    for code in ["wrong"] * 5 + [code_for(secret)]:
        client.post("/account/2fa/authenticate/", {"code": code})
    assert not signed_in(client)


def test_a_required_second_factor_closes_everything_until_it_is_set_up(
    client, owner, password, bearer, code_for, totp_required, django_capture_on_commit_callbacks
):
    token = bearer(owner)
    sign_in(client, password)
    assert {client.get(path).url for path in ("/", "/people/", "/admin/")} == {"/account/2fa/totp/activate/"}
    assert {one.get("/api/v1/memberships/").json()["errors"][0]["code"] for one in (client, token)} == {"totp_required"}

    secret = client.get("/account/2fa/totp/activate/").context["form"].secret
    with django_capture_on_commit_callbacks(execute=True):
        client.post("/account/2fa/totp/activate/", {"code": code_for(secret)})
    assert [client.get("/people/").status_code, token.get("/api/v1/memberships/").status_code] == [200, 200]
    assert AuditEvent.objects.filter(action="totp_added").count() == 1


def test_someone_without_the_second_factor_can_leave_for_another_organisation(owner, outsider, pages, totp_required):
    Membership.objects.create(user=owner.user, organisation=outsider.organisation, role=Role.VIEWER)
    client = pages(owner)
    client.post("/account/switch/", {"organisation": outsider.organisation.pk})
    assert client.get("/people/").status_code == 200
