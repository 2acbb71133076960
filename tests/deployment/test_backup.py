import json
import stat
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.processes.base import PURNA, run
from tests.processes.compose import compose_up
from tests.processes.server import Server


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """The demo on SQLite, with one run approved and the newest plan deleted."""
    with Server(tmp_path_factory.mktemp("source"), "--demo") as server:
        client = server.client()
        client.post("runs/1/approve/")
        server.deleted_plan = client.new_plan()
        assert client.request("DELETE", f"/api/v1/plans/{server.deleted_plan}/").ok
        yield server


@pytest.fixture(scope="module")
def backup(source, tmp_path_factory):
    """Made while the server is starting and finishing runs."""
    file, client = tmp_path_factory.mktemp("backup") / "purna.zip", source.client()
    with ThreadPoolExecutor() as background:
        command = background.submit(source.purna, "backup", file)
        while not command.done():
            client.outcome(client.start_run(census=1))
    assert command.result().returncode == 0, command.result().stderr
    return file


def succeeds(result):
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def test_a_backup_is_private_and_never_overwrites(source, backup):
    assert stat.S_IMODE(backup.stat().st_mode) == 0o600
    assert "already exists" in source.purna("backup", backup).stderr


def test_a_backup_moves_from_sqlite_to_a_running_postgresql_and_back(source, backup, tmp_path):
    approved = source.client().get("runs/1/")
    with compose_up(tmp_path) as target:
        assert "--replace" in target.purna("restore", backup).stderr
        succeeds(target.purna("restore", backup, "--replace"))
        assert " 0 altered" in succeeds(target.purna("verify"))
        target.email, target.password = source.email, source.password
        client = target.client()
        assert client.get("runs/1/") == approved
        assert client.new_plan() > source.deleted_plan
        assert client.outcome(client.start_run(census=1))["status"] == "finished"
        succeeds(target.purna("backup", tmp_path / "back.zip"))
    succeeds(source.purna("restore", tmp_path / "back.zip", "--replace"))
    assert " 0 altered" in succeeds(source.purna("verify"))
    assert source.client().get("runs/1/") == approved


@pytest.mark.parametrize("damage", ["cut short", "a row missing", "from a later version"])
def test_a_bad_backup_changes_nothing(source, backup, tmp_path, damage):
    bad = tmp_path / "bad.zip"
    with zipfile.ZipFile(backup) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    if damage == "a row missing":
        files["runs_total.jsonl"] = files["runs_total.jsonl"].partition(b"\n")[2]
    elif damage == "from a later version":
        files["manifest.json"] = json.dumps(json.loads(files["manifest.json"]) | {"migrations": ["jobs.9999_later"]})
    with zipfile.ZipFile(bad, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    if damage == "cut short":
        bad.write_bytes(bad.read_bytes()[:-1000])
    client = source.client()
    plan = client.new_plan()
    result = source.purna("restore", bad, "--replace")
    assert result.returncode == 2
    assert ("newer version" if "version" in damage else "damaged") in result.stderr
    assert client.get(f"plans/{plan}/")


def test_a_backup_of_an_earlier_version_is_restored_and_brought_up_to_date(source, tmp_path):
    old, new, file = tmp_path / "old", tmp_path / "new", tmp_path / "old.zip"
    succeeds(run([*PURNA, "migrate", "--data", old]))
    trail = succeeds(run([*PURNA, "verify", "--data", old]))
    succeeds(run([sys.executable, "manage.py", "migrate", "sessions", "zero"], PURNA_DATA=old))
    succeeds(run([*PURNA, "backup", file, "--data", old]))
    assert "earlier version" in source.purna("restore", file, "--replace").stderr
    succeeds(run([*PURNA, "restore", file, "--data", new]))
    assert succeeds(run([*PURNA, "verify", "--data", new])) == trail
