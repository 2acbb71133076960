"""A payroll file that leaves a question open, from the upload to a finished run, on a real server and worker."""

from pathlib import Path

import pandas as pd
from playwright.sync_api import expect

import actuarial
from tests.valuation.runs.fixtures import case_document

FILES = Path(__file__).parents[2] / "cases" / "files"
PATIENCE = 60_000


def test_a_file_goes_through_its_question_to_a_finished_run(server, page):
    page.set_default_timeout(PATIENCE)
    server.sign_in(page)
    page.goto(server.url + "/plans/new/")
    page.get_by_label("Name").fill("Our fund")
    page.locator("[name=template][value=pension-fund]").check()
    page.get_by_role("button", name="Create the plan").click()
    page.get_by_role("link", name="Add a census").click()
    page.get_by_label("Census date").fill("2025-12-31")
    page.get_by_label("File", exact=True).set_input_files(FILES / "ask-monthly-or-annual.csv")
    page.get_by_role("button", name="Continue").click()

    page.get_by_role("radio", name="Monthly").check()
    page.get_by_role("button", name="Continue").click()
    page.get_by_role("button", name="Import", exact=True).click()
    page.get_by_role("heading", name="Participants imported: 14").wait_for()
    page.get_by_role("link", name="Start a run").click()
    page.get_by_role("button", name="Start").click()

    clean = pd.read_csv(FILES / "clean.csv", dtype={"id": str}, parse_dates=["birth_date", "hire_date"])
    liability = actuarial.value(case_document(), clean)["puc_al"].sum()
    expect(page.get_by_role("main")).to_contain_text(f"{liability:,.0f}", timeout=PATIENCE)
