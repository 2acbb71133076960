"""Making a database ready for use. Every step is safe to repeat."""

from collections.abc import Callable

from django.core.management import call_command
from django.utils.translation import gettext as _

from accounts.services import create_first_owner


def prepare_database(say: Callable[[str], None]) -> None:
    call_command("migrate", verbosity=0, skip_checks=True)
    if owner := create_first_owner():
        say(_("Sign in as the first owner. The password is shown only this once."))
        say("  " + _("Email: %(email)s") % {"email": owner[0]})
        say("  " + _("Password: %(password)s") % {"password": owner[1]})
