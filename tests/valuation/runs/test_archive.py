import hashlib
import io
import json
import zipfile

import pandas as pd
import pytest

from tests.processes.base import PURNA
from tests.processes.base import run as run_command


@pytest.fixture
def unpacked(pages, viewer, tmp_path):
    def unpack(run):
        content = pages(viewer).get(f"/runs/{run.pk}/files/archive.zip").getvalue()
        zipfile.ZipFile(io.BytesIO(content)).extractall(tmp_path)
        return tmp_path

    return unpack


def read(path):
    return pd.read_csv(path, dtype={"id": str}, keep_default_na=False)


def test_purna_value_gives_the_archives_results_with_no_server(make_run, small_parts, people, unpacked):
    people.loc[5, ["exit_date", "exit_reason"]] = pd.Timestamp("2025-12-31"), "death"
    people.loc[6:10, "id"] = ["=A1", "Total", "NA", "1.0", 'a,"b"']
    people.loc[0, "annual_salary"] = 123.456
    folder = unpacked(make_run(census=people))
    result = run_command(
        [*PURNA, "value", folder / "valuation.json", folder / "census.csv", "--out", folder / "out.csv"]
    )
    assert result.returncode == 0, result.stderr
    again = read(folder / "out.csv")
    assert len(again) == 59
    pd.testing.assert_frame_equal(again, read(folder / "results.csv")[again.columns], rtol=1e-12, atol=1e-4)


def test_the_archive_carries_its_digests(run, unpacked):
    folder = unpacked(run)
    sums = {name: digest for digest, name in map(str.split, (folder / "SHA256SUMS").read_text().splitlines())}
    assert set(sums) | {"SHA256SUMS"} == {path.name for path in folder.iterdir()}
    assert sums == {name: hashlib.sha256((folder / name).read_bytes()).hexdigest() for name in sums}
    described = json.loads((folder / "run.json").read_text())
    assert (described["digest"], described["digests"]["valuation_file"]) == (run.digest, sums["valuation.json"])
