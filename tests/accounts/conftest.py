import time

import pytest
from allauth.mfa.totp.internal import auth as totp
from rest_framework.test import APIClient

from accounts import services


@pytest.fixture
def password(owner):
    owner.user.set_password("correct horse battery")
    owner.user.save()
    return "correct horse battery"


@pytest.fixture
def code_for():
    """What an authenticator app shows now."""
    return lambda secret: totp.format_hotp_value(totp.hotp_value(secret, int(time.time()) // 30))


@pytest.fixture
def give_totp():
    def give(actor):
        secret = totp.generate_totp_secret()
        totp.TOTP.activate(actor.user, secret)
        return secret

    return give


@pytest.fixture
def bearer():
    """An API client with a new token, which it keeps as `.token`."""

    def make(actor, **options):
        token, secret = services.create_token(actor=actor, name="Payroll", **options)
        client = APIClient(headers={"Authorization": f"Bearer {secret}"}, enforce_csrf_checks=True)
        client.token = token
        return client

    return make
