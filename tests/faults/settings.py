"""Purna's own settings, for processes whose jobs a test can stop at a chosen moment."""

from purna.settings import *

INSTALLED_APPS = [*INSTALLED_APPS, "tests.faults.gates.GatesConfig"]  # noqa: F405
# Twenty users sign in from one address.
ACCOUNT_RATE_LIMITS = False
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
