"""The backup file."""

import base64
import io
import json
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.core.management import call_command
from django.db import DatabaseError, transaction
from django.db.models import Model
from django.utils import timezone
from django.utils.translation import gettext as _

from jobs.models import Job, State
from purna.backup import database, layout

FORMAT = "purna-backup-1"
MANIFEST = "manifest.json"
SESSIONS = "django_session"  # Left out: a backup shouldn't let its reader in.
USERS = "accounts_user"


class BackupError(Exception):
    """Why nothing was changed, worded for the person who asked."""


def back_up(path: Path) -> int:
    """Write the database as it is at one moment, while others go on using it. Returns the number of rows."""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive, database.snapshot():
        migrations = layout.applied_migrations()
        models = layout.tables(migrations)
        tables = {name: _write_table(archive, model) for name, model in models.items() if name != SESSIONS}
        made = timezone.now().isoformat()
        manifest = {"format": FORMAT, "made": made, "migrations": sorted(migrations), "tables": tables}
        archive.writestr(MANIFEST, json.dumps(manifest, indent=1))
    return sum(table["rows"] for table in tables.values())


def restore(path: Path, *, replace: bool) -> int:
    """Make the database equal to the backup in one transaction, and bring it up to date. Returns the number of rows."""
    try:
        with zipfile.ZipFile(path) as archive:
            manifest = json.loads(archive.read(MANIFEST))
            _load(archive, manifest["tables"], _matching_tables(manifest), replace=replace)
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError) as error:
        message = _("%(file)s is damaged, or is not a Purna backup. Nothing was restored.")
        raise BackupError(message % {"file": path}) from error
    except DatabaseError as error:
        message = _("Nothing was restored, because the database refused it: %(reason)s")
        raise BackupError(message % {"reason": error}) from error
    call_command("migrate", verbosity=0, skip_checks=True)
    return sum(table["rows"] for table in manifest["tables"].values())


def _matching_tables(manifest: dict[str, Any]) -> dict[str, type[Model]]:
    """Give the database the tables that it had when the backup was made."""
    migrations = set(manifest["migrations"])
    if manifest["format"] != FORMAT or migrations - layout.known_migrations():
        raise BackupError(_("A newer version of Purna made this backup. Restore it with that version."))
    if layout.applied_migrations() - migrations:
        raise BackupError(_("An earlier version of Purna made this backup. Restore it into a new folder or database."))
    layout.apply(migrations)
    return layout.tables(migrations)


@transaction.atomic
def _load(archive: zipfile.ZipFile, tables: dict[str, Any], models: dict[str, type[Model]], *, replace: bool) -> None:
    database.lock(list(models))
    if models[USERS]._base_manager.exists() and not replace:
        raise BackupError(_("This database already holds data. Add --replace to delete it and restore the backup."))
    database.empty(list(models))
    for name, model in models.items():
        if name != SESSIONS:
            database.insert(model, tables[name]["columns"], _read_table(archive, name))
            database.skip_ids(model, tables[name]["last_id"])
            if model._base_manager.count() != tables[name]["rows"]:
                raise ValueError(f"Rows of {name} are missing.")
    # A worker that is still busy with one of these has done more than the backup holds, so it must start again.
    running = models[Job._meta.db_table]._base_manager.filter(state=State.RUNNING)
    running.update(state=State.QUEUED, attempts=0, progress=0)


def _write_table(archive: zipfile.ZipFile, model: type[Model]) -> dict[str, Any]:
    encode = json.JSONEncoder(default=_as_text, separators=(",", ":")).encode
    count = 0
    with archive.open(f"{model._meta.db_table}.jsonl", "w", force_zip64=True) as file:
        for batch in database.batches(model):
            file.write("".join(f"{encode(row)}\n" for row in batch).encode())
            count += len(batch)
    return {"columns": list(database.columns(model)), "rows": count, "last_id": database.last_id(model)}


def _read_table(archive: zipfile.ZipFile, name: str) -> Iterator[list[Any]]:
    with archive.open(f"{name}.jsonl") as file:
        yield from map(json.loads, io.TextIOWrapper(file, "ascii"))


def _as_text(value: object) -> str:
    """The form that each field's `to_python` reads back without loss. Django's own encoder drops microseconds."""
    return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)
