"""Making a database ready for use. Every step is safe to repeat."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.core.management import call_command
from django.utils.translation import gettext as _

from accounts.services import create_first_owner


@contextmanager
def preparing_database(say: Callable[[str], None]) -> Iterator[None]:
    """A new owner's password is shown when the block ends, however it ends, so that nothing scrolls it away."""
    call_command("migrate", verbosity=0, skip_checks=True)
    owner = create_first_owner()
    try:
        yield
    finally:
        if owner:
            say("\n" + _("Sign in as the first owner. The password is shown only this once."))
            say("  " + _("Email: %(email)s") % {"email": owner[0]})
            say("  " + _("Password: %(password)s") % {"password": owner[1]} + "\n")
