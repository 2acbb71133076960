"""The commands for whoever runs the server."""

from unittest import mock

import pytest
from click.testing import CliRunner

from accounts.models import AuditEvent, Organisation, User
from purna.cli import main


@pytest.fixture
def purna(db):
    def run(command, *arguments):
        with mock.patch(f"purna.cli.{command.replace('-', '_')}.start_django"):
            return CliRunner().invoke(main, ["--language", "en", command, *arguments])

    return run


def test_a_new_organisation_gets_a_new_or_an_existing_owner(purna):
    password = purna("add-organisation", "First", "--owner", "Sari@example.org").output.split()[-1]
    assert "Password" not in purna("add-organisation", "Second", "--owner", "sari@example.org").output
    user = User.objects.get()
    assert user.check_password(password)
    assert [membership.role for membership in user.memberships.all()] == ["owner", "owner"]


@pytest.mark.parametrize(("name", "owner", "place"), [(" ", "a@example.org", "NAME"), ("Fund", "sari", "--owner")])
def test_a_bad_name_or_address_makes_nothing(purna, name, owner, place):
    result = purna("add-organisation", name, "--owner", owner)
    assert (result.exit_code, place in result.output) == (2, True)
    assert (User.objects.count(), Organisation.objects.count()) == (0, 0)


def test_a_reset_gives_a_new_password_and_ends_sessions(purna, owner, pages, give_totp):
    session = pages(owner)
    give_totp(owner)
    password = purna("reset-password", "owner@example.org").output.split()[-1]
    assert User.objects.get().check_password(password)
    assert session.get("/people/").status_code == 302
    assert owner.user.has_totp

    purna("reset-password", "owner@example.org", "--remove-totp")
    assert not owner.user.has_totp
    assert {(event.channel, event.user) for event in AuditEvent.objects.all()} == {("command", None)}
    assert purna("reset-password", "nobody@example.org").exit_code == 2


def test_failed_sign_ins_are_printed(purna, client):
    client.post("/account/login/", {"login": "nobody@example.org", "password": "wrong"})
    assert "Sign-in failed,User,nobody@example.org" in purna("failed-sign-ins").output
