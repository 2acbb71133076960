"""`purna serve`, its real worker, and the pension-fund case: once in a browser and once by the manual's script."""

import re
import shutil
import subprocess
import sys

import pandas as pd
from playwright.sync_api import expect

from actuarial.methods import METHODS
from tests.processes.base import ROOT, environment
from tests.valuation.runs.fixtures import PLANS, case_document

EXPECTED = pd.read_csv(PLANS / "pension-fund.expected.csv", dtype={"id": str})


def test_a_fund_is_valued_in_the_browser(server, page):
    server.sign_in(page)
    page.goto(f"{server.url}/plans/new/")
    page.fill("[name=name]", "Our fund")
    page.check("[name=template][value=pension-fund]")
    page.get_by_role("button", name="Create the plan").click()

    page.get_by_role("link", name="Add a census").click()
    page.fill("[name=date]", "2025-12-31")
    page.set_input_files("[type=file]", PLANS / "census.csv")
    page.click("main button.primary")
    page.get_by_role("button", name="Import", exact=True).click()

    page.get_by_role("link", name="Start a run").first.click()
    expect(page.locator("#review .notice")).to_be_visible(timeout=60_000)
    page.get_by_label("Assets for funding").fill(f"{case_document()['assets']:,.0f}")
    page.get_by_role("button", name="Start the run").click()

    rows = page.locator("#by-method tbody tr")
    expect(rows).to_have_count(9, timeout=60_000)
    expect(rows.first).to_contain_text("Attained Age Normal, future service")
    for method in METHODS.values():
        normal_cost, _share, liability = rows.filter(has_text=method.name()).locator("td").all_inner_texts()
        assert [normal_cost, liability] == [f"{EXPECTED[column].sum():,.0f}" for column in method.columns]
    expect(page.locator(".chart .barlayer .point")).to_have_count(18, timeout=60_000)

    page.get_by_role("link", name="Members", exact=True).click()
    page.get_by_role("searchbox").fill("000004")
    page.keyboard.press("Enter")
    expect(page.locator("tbody tr")).to_have_count(1, timeout=60_000)
    expect(page.locator("tbody tr")).to_contain_text(f"{EXPECTED['pvfb'][3]:,.0f}")
    assert server.purna("verify").returncode == 0


def test_the_manuals_script_goes_from_a_token_to_results(server, tmp_path):
    (script,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "api.md").read_text(), re.DOTALL)
    shutil.copy(PLANS / "census.csv", tmp_path)
    token = server.client().post("tokens/", name="The manual")["secret"]
    variables = environment(PURNA_URL=server.url, PURNA_TOKEN=token)
    result = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=variables, capture_output=True, text=True)

    assert result.stdout.splitlines() == [
        f"Liability by Projected Unit Credit: {EXPECTED['puc_al'].sum():,.0f}",
        *(f"{member.id}: {member.puc_al:,.0f}" for member in EXPECTED.nlargest(3, "puc_al").itertuples()),
    ], result.stderr
    assert len(pd.read_csv(tmp_path / "results.csv")) == len(EXPECTED)
