"""Record what this release promises, in releases/VERSION: `python -m tests.promises.record`."""

import json
import os
import sys
import tomllib
from pathlib import Path
from tempfile import TemporaryDirectory

import django

from tests.processes.base import PURNA, ROOT, run

FUND = [sys.executable, "-m", "tests.promises.fund"]


def record(folder, data):
    def do(*command):
        done = run(command, PURNA_DATA=data)
        assert done.returncode == 0, done.stderr
        return done.stdout

    folder.mkdir(parents=True)
    do(*PURNA[:1], "manage.py", "migrate")
    do(*FUND, "fill")
    do(*PURNA, "backup", folder / "backup.zip")
    (folder / "contents.json").write_text(do(*FUND, "read"))

    os.environ.update(DJANGO_SETTINGS_MODULE="purna.settings", PURNA_DATA=data)
    django.setup()
    from tests.promises import interfaces
    from valuation.runs.exports import FILES
    from valuation.runs.models import Run

    (folder / "archive.zip").write_bytes(b"".join(FILES["archive.zip"](Run.objects.latest("pk"))))
    for name, content in {"openapi": interfaces.openapi(), "interfaces": interfaces.others()}.items():
        (folder / f"{name}.json").write_text(json.dumps(content, default=str) + "\n")


if __name__ == "__main__":
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    with TemporaryDirectory() as data:
        record(Path(__file__).parent / "releases" / version, data)
