"""Backups that any supported database can write, and that any can read under this version or a later one.

A backup is a zip file: a manifest, and for each table one line of JSON a row. Rows are streamed in both directions.
"""

from purna.backup.archive import BackupError, back_up, restore

__all__ = ["BackupError", "back_up", "restore"]
