"""For the commands that work on an installation's database."""

import os
from pathlib import Path
from typing import Literal

import click

from purna.cli.console import BadInput, _, language
from purna.datafolder import DEFAULT, DataFolder


def _remember_folder(_context: click.Context, _parameter: click.Parameter, folder: Path | None) -> None:
    if folder:
        os.environ["PURNA_DATA"] = str(folder)


data_option = click.option(
    "--data",
    type=click.Path(file_okay=False, path_type=Path),
    expose_value=False,
    callback=_remember_folder,
    help=f"The folder of the database and the secret key. Default: PURNA_DATA, or ./{DEFAULT}.",
)


def start_django(*, accept: Literal["current", "outdated", "new"] = "current") -> None:
    """Set Django up, and refuse a database that the command can't use. Import models only after this call.

    `accept` is the least that will do: an up-to-date database, one of an earlier version, or an empty one.
    """
    folder = DataFolder.from_environment()
    if not (accept == "new" or os.environ.get("DATABASE_URL") or folder.database.exists()):
        raise BadInput(
            _("%(folder)s holds no data of Purna’s. Check --data or DATABASE_URL.") % {"folder": folder.path}
        )
    os.environ["PURNA_DATA"] = str(folder.path)  # In full, for child processes.
    configure_django()
    _check_database(accept)


def configure_django() -> None:
    import django
    from django.core.exceptions import ImproperlyConfigured
    from django.utils import translation

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "purna.settings")
    try:
        django.setup()
    except (ImproperlyConfigured, ValueError) as error:
        raise BadInput(str(error)) from None
    except OSError as error:
        message = _("%(path)s can't be written: %(reason)s.")
        raise BadInput(message % {"path": error.filename, "reason": error.strerror}) from None
    translation.activate(language())


def _check_database(accept: str) -> None:
    from django.db import DatabaseError, connection
    from django.db.migrations.loader import MigrationLoader

    try:
        migrations = MigrationLoader(connection)
    except DatabaseError as error:
        raise BadInput(_("The database can’t be used: %(reason)s") % {"reason": error}) from None
    applied, known = set(migrations.applied_migrations), set(migrations.disk_migrations)
    replaced = {name for squashed in migrations.replacements.values() for name in squashed.replaces}
    if applied - known - replaced:
        raise BadInput(_("A newer version of Purna has used this database. Install that version again."))
    if not applied and accept != "new":
        raise BadInput(_("The database is empty. Check --data or DATABASE_URL."))
    if known - applied and accept == "current":
        raise BadInput(_("The database is not up to date. Run `purna migrate` first."))
