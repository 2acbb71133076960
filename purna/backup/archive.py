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
from django.db import transaction
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model
from django.utils import timezone
from django.utils.translation import gettext as _

from jobs.models import Job, State
from purna.backup import database

FORMAT = "purna-backup-1"
MANIFEST = "manifest.json"


class BackupError(Exception):
    """Why nothing was written or changed, worded for the person who asked."""


def back_up(path: Path) -> int:
    """Write the database as it is at one moment, while others go on using it. Returns the number of rows."""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive, database.snapshot():
        tables = {model._meta.db_table: _write_table(archive, model) for model in database.stored_models()}
        made = timezone.now().isoformat()
        manifest = {"format": FORMAT, "made": made, "migrations": _known_migrations(), "rows": tables}
        archive.writestr(MANIFEST, json.dumps(manifest, indent=1))
    return sum(tables.values())


def restore(path: Path, *, replace: bool) -> int:
    """Make the database equal to the backup, in one transaction. Returns the number of rows."""
    try:
        with zipfile.ZipFile(path) as archive:
            counts = _read_manifest(archive)["rows"]
            call_command("migrate", verbosity=0, skip_checks=True)
            _load(archive, counts, replace=replace)
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError) as error:
        message = _("%(file)s is damaged, or is not a Purna backup. Nothing was restored.")
        raise BackupError(message % {"file": path}) from error
    return sum(counts.values())


def _known_migrations() -> list[str]:
    return sorted(map(".".join, MigrationLoader(None).disk_migrations))


def _read_manifest(archive: zipfile.ZipFile) -> dict[str, Any]:
    manifest = json.loads(archive.read(MANIFEST))
    if manifest["format"] != FORMAT or manifest["migrations"] != _known_migrations():
        raise BackupError(_("Another version of Purna made this backup. Restore it with that version, then upgrade."))
    return manifest


@transaction.atomic
def _load(archive: zipfile.ZipFile, counts: dict[str, int], *, replace: bool) -> None:
    if database.is_in_use() and not replace:
        raise BackupError(_("This database already holds data. Add --replace to delete it and restore the backup."))
    database.empty()
    for model in database.stored_models():
        database.insert(model, _read_table(archive, model))
        if model._base_manager.count() != counts[model._meta.db_table]:
            raise ValueError(f"Rows of {model._meta.db_table} are missing.")
    # A worker that is still busy with one of these has done more than the backup holds, so it must start again.
    Job.objects.filter(state=State.RUNNING).update(state=State.QUEUED, attempts=0, progress=0)


def _write_table(archive: zipfile.ZipFile, model: type[Model]) -> int:
    encode = json.JSONEncoder(default=_as_text, separators=(",", ":")).encode
    count = 0
    with archive.open(f"{model._meta.db_table}.jsonl", "w", force_zip64=True) as file:
        for batch in database.batches(model):
            file.write("".join(f"{encode(row)}\n" for row in batch).encode())
            count += len(batch)
    return count


def _read_table(archive: zipfile.ZipFile, model: type[Model]) -> Iterator[list[Any]]:
    with archive.open(f"{model._meta.db_table}.jsonl") as file:
        yield from map(json.loads, io.BufferedReader(file, 1 << 20))


def _as_text(value: object) -> str:
    """The form that each field's `to_python` reads back without loss. Django's own encoder drops microseconds."""
    return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)
