"""A student checks a thesis on a phone, in each language."""

import re

import openpyxl
import pytest
from django.utils.translation import gettext as _
from playwright.sync_api import expect

from actuarial.methods import METHODS
from tests.journeys.visitor import PHONE, figure


@pytest.fixture
def student(new_visitor):
    return new_visitor(viewport=PHONE, is_mobile=True, has_touch=True)


def test_a_student_checks_a_thesis_on_a_phone(server, student, language, new_page):
    page, method = student.page, METHODS["aan"].name(language)
    student.visit(server.url)

    # A slip of the thumb costs one field, not the form.
    student.type("Yearly salary", "Rp 36.000.000,00")
    student.type("Entry age", "30")
    student.type("Retirement age", "6")
    student.type("Interest rate", "4,0")
    student.press("Calculate")
    expect(page.get_by_label(_("Retirement age"), exact=True)).to_be_focused()
    expect(page.get_by_label(_("Yearly salary"))).to_have_value("Rp 36.000.000,00")
    student.type("Retirement age", "65")
    student.press("Calculate")

    # The result is far above the paper's. The page says why, and offers the paper's conventions.
    expect(page.locator("main")).to_contain_text(re.compile(r"about 13 times|sekitar 13 kali"))
    student.follow("Calculate with that study's conventions")
    expect(student.row(method)).to_contain_text(figure("1,391,599"))
    expect(student.row(method)).to_contain_text(figure("209,695,0"))

    student.follow("By age")
    expect(student.row("40").first).to_contain_text(figure("1,675,102"))
    student.follow("Show the working")
    page.get_by_label(_("Show the working at age")).select_option("40")
    student.press("Show")
    expect(page.locator("main")).to_contain_text(figure("= 12,981,047.56"))

    workbook = openpyxl.load_workbook(student.download(_("Download Excel")))
    costs = {row[0]: row[1] for row in workbook[_("Normal cost by age")].values}
    assert round(costs[30]) == 1_391_599

    # The supervisor opens the same address, and reads the same figure in English.
    supervisor = new_page()
    supervisor.goto(page.url)
    expect(supervisor.locator("main")).to_contain_text("= 12,981,047.56")

    student.follow("Summary")
    student.follow("Read about the study")
    printed = student.row(_("Benefit at retirement")).first
    expect(printed).to_contain_text(figure("119,520,964.7"))
    expect(printed).to_contain_text(figure("119,520,964.73"))
    student.follow("Open usual practice in the calculator")
    expect(student.row(method)).to_contain_text(figure("21,756,210"))


@pytest.mark.parametrize("language", ["id"], indirect=True)
def test_the_other_pages_work_on_a_phone(server, student):
    page = student.page
    for address in ("about/", "methods/", "studies/", "studies/hukama-2025/", "methods/projected-unit-credit/"):
        student.visit(f"{server.url}/{address}")
    for label, text in {"Yearly salary": "60.000.000", "Entry age": "50", "Retirement age": "58"}.items():
        student.type(label, text)
    student.type("Interest rate", "7")
    page.locator("summary", has_text=_("Accrual rate")).click()
    expect(page.get_by_label(_("Years averaged"))).to_be_hidden()
    page.get_by_label(_("Salary basis")).select_option("final_average")
    student.type("Years averaged", "3")
    student.press("Calculate")
    expect(page.locator("tr.highlight")).to_contain_text("Projected Unit Credit")

    student.follow("Amendment")
    student.type("New accrual rate", "3")
    student.press("Compare")
    expect(student.row(_("Benefit at retirement"))).to_contain_text("1,2000")
    student.follow("By exit age")
    expect(page.locator(".chart-canvas")).to_have_count(3)
