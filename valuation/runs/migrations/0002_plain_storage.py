"""PostgreSQL would spend most of a run's time trying to compress bytes that don't compress."""

from typing import Any

from django.db import migrations


def store_plainly(apps: Any, schema_editor: Any) -> None:
    if schema_editor.connection.vendor == "postgresql":
        for table in ("runs_censuscopy", "runs_resultblock"):
            schema_editor.execute(f"ALTER TABLE {table} ALTER COLUMN data SET STORAGE EXTERNAL")
        # A block of a thousand amounts then stays in its own row, and fills one page.
        schema_editor.execute("ALTER TABLE runs_resultblock SET (toast_tuple_target = 8160)")


class Migration(migrations.Migration):
    dependencies = [("runs", "0001_initial")]
    operations = [migrations.RunPython(store_plainly, migrations.RunPython.noop)]
