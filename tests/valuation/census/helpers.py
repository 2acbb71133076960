import io
from datetime import date
from pathlib import Path

import openpyxl
import pandas as pd
from django.core.files.uploadedfile import SimpleUploadedFile

from jobs.models import Job, State
from jobs.worker import work_until_idle
from valuation.census import frames, services, uploads
from valuation.census.models import Census

DAY = date(2025, 12, 31)
FILES = Path(__file__).parents[2] / "cases" / "files"


def clean_frame():
    frame = pd.read_csv(FILES / "clean.csv", dtype={"id": str, "annual_salary": float, "annual_pension": float})
    return frame.astype({"birth_date": "datetime64[s]", "hire_date": "datetime64[s]"})


def file(source):
    """A case by its name, or the content itself."""
    if isinstance(source, bytes):
        return SimpleUploadedFile("payroll.csv", source)
    return SimpleUploadedFile(source, (FILES / source).read_bytes())


def fresh(instance):
    return type(instance).objects.get(pk=instance.pk)


def work():
    work_until_idle()
    assert not Job.objects.filter(state=State.FAILED).exists()


def start(actor, census, source, **options):
    with uploads.stored(file(source)) as upload:
        return services.start_import(actor=actor, census=census, upload=upload, **{"confirmed": True, **options})


def imported(actor, census, source, **options):
    census_import = start(actor, census, source, **options)
    work()
    return fresh(census_import)


def stored_frame(census):
    return pd.concat(frames.read_parts(Census.objects.get(pk=census.pk)), ignore_index=True)


def assert_holds(census, expected):
    pd.testing.assert_frame_equal(stored_frame(census)[expected.columns], expected, check_exact=True)


def sheets(response):
    book = openpyxl.load_workbook(io.BytesIO(b"".join(response)))
    return [list(sheet.values) for sheet in book]
