"""These bytes are compressed already, and PostgreSQL would spend much of an import's time trying again."""

from typing import Any

from django.db import migrations


def store_plainly(apps: Any, schema_editor: Any) -> None:
    if schema_editor.connection.vendor == "postgresql":
        schema_editor.execute("ALTER TABLE census_columnblock ALTER COLUMN data SET STORAGE EXTERNAL")
        schema_editor.execute("ALTER TABLE census_uploadpiece ALTER COLUMN compressed SET STORAGE EXTERNAL")


class Migration(migrations.Migration):
    dependencies = [("census", "0001_initial")]
    operations = [migrations.RunPython(store_plainly, migrations.RunPython.noop)]
