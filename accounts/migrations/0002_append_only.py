"""Triggers that keep the audit trail append-only.

SQLite drops a table's triggers whenever a migration rebuilds it, so such a migration must create them again.
"""

from typing import Any

from django.db import migrations

REFUSE = "BEGIN SELECT RAISE(ABORT, 'The audit trail is append-only.'); END"
SQLITE = [
    f"CREATE TRIGGER audit_event_update BEFORE UPDATE ON accounts_auditevent {REFUSE}",
    f"CREATE TRIGGER audit_event_delete BEFORE DELETE ON accounts_auditevent {REFUSE}",
    # INSERT OR REPLACE deletes a row without firing the delete trigger.
    f"""CREATE TRIGGER audit_event_replace BEFORE INSERT ON accounts_auditevent WHEN EXISTS (
        SELECT 1 FROM accounts_auditevent WHERE id = NEW.id OR (chain = NEW.chain AND number = NEW.number)
    ) {REFUSE}""",
    f"CREATE TRIGGER audit_part_update BEFORE UPDATE ON accounts_auditpart {REFUSE}",
    f"""CREATE TRIGGER audit_part_replace BEFORE INSERT ON accounts_auditpart WHEN EXISTS (
        SELECT 1 FROM accounts_auditpart WHERE id = NEW.id OR (event_id = NEW.event_id AND kind = NEW.kind)
    ) {REFUSE}""",
]

POSTGRESQL = [
    """CREATE FUNCTION audit_refuse() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN RAISE EXCEPTION 'The audit trail is append-only.' USING ERRCODE = 'integrity_constraint_violation'; END $$""",
    # The one change allowed gives an event that found its chain busy a place in it: see accounts/audit/chain.py.
    """CREATE TRIGGER audit_event_update BEFORE UPDATE ON accounts_auditevent FOR EACH ROW WHEN (
        OLD.number IS NOT NULL OR to_jsonb(OLD) - 'number' - 'digest' <> to_jsonb(NEW) - 'number' - 'digest'
    ) EXECUTE FUNCTION audit_refuse()""",
    "CREATE TRIGGER audit_event_delete BEFORE DELETE OR TRUNCATE ON accounts_auditevent EXECUTE FUNCTION audit_refuse()",
    "CREATE TRIGGER audit_part_update BEFORE UPDATE OR TRUNCATE ON accounts_auditpart EXECUTE FUNCTION audit_refuse()",
]


def create_triggers(apps: Any, schema_editor: Any) -> None:
    for statement in {"sqlite": SQLITE, "postgresql": POSTGRESQL}[schema_editor.connection.vendor]:
        schema_editor.execute(statement)


def drop_triggers(apps: Any, schema_editor: Any) -> None:
    if schema_editor.connection.vendor == "postgresql":
        schema_editor.execute("DROP FUNCTION audit_refuse CASCADE")
    else:
        for statement in SQLITE:
            schema_editor.execute(f"DROP TRIGGER {statement.split()[2]}")


class Migration(migrations.Migration):
    dependencies = [("accounts", "0001_initial")]
    operations = [migrations.RunPython(create_triggers, drop_triggers)]
