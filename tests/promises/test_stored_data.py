"""What users stored with a release opens, whole."""

import json
import os
import zipfile

import pandas as pd
import pytest

from tests.processes.base import PURNA, run
from tests.promises.test_interfaces import each_release

READ_BACK = [*PURNA[:1], "-m", "tests.promises.fund", "read"]


@each_release
def test_the_dump_migrates_verifies_and_reads_as_it_did(release, tmp_path, request):
    variables = {"PURNA_DATA": tmp_path}
    if os.getenv("DATABASE_URL"):
        variables["DATABASE_URL"] = request.getfixturevalue("postgres").new_database()
    for command in (["restore", release / "backup.zip"], ["verify"]):
        done = run([*PURNA, *command], **variables)
        assert done.returncode == 0, done.stdout + done.stderr
    done = run(READ_BACK, **variables)
    assert done.returncode == 0, done.stderr
    assert_holds(json.loads(done.stdout), json.loads((release / "contents.json").read_text()))


def assert_holds(today, then):
    """Later releases may add keys."""
    if isinstance(then, dict):
        for key in then:
            assert_holds(today[key], then[key])
    elif isinstance(then, list):
        for pair in zip(today, then, strict=True):
            assert_holds(*pair)
    else:
        assert today == then


@each_release
def test_the_archive_gives_its_results(release, tmp_path):
    zipfile.ZipFile(release / "archive.zip").extractall(tmp_path)
    done = run([*PURNA, "value", tmp_path / "valuation.json", tmp_path / "census.csv", "--out", tmp_path / "again.csv"])
    assert done.returncode == 0, done.stderr
    then, today = (pd.read_csv(tmp_path / name, dtype={"id": str}) for name in ("results.csv", "again.csv"))
    assert today["id"].tolist() == then["id"].tolist()
    for column in then.columns.drop(["id", "name", "status", "group"]):
        assert today[column].tolist() == pytest.approx(then[column].tolist(), rel=1e-9, abs=0.01)
