"""A student checks a thesis on a phone, in each language."""

import re
from dataclasses import dataclass

import openpyxl
import pytest
from axe_playwright_python.sync_playwright import Axe
from django.utils import translation
from django.utils.translation import gettext as _
from playwright.sync_api import expect

import actuarial

PHONE = {"viewport": {"width": 360, "height": 780}, "is_mobile": True, "has_touch": True}


@dataclass
class Student:
    page: object
    language: str
    folder: object
    steps: int = 0

    def figure(self, english):
        return english if self.language == "en" else english.translate(str.maketrans(",.", ".,"))

    def follow(self, name, role="link"):
        with self.page.expect_navigation():
            self.page.get_by_role(role, name=_(name), exact=True).first.click()
        self.look()

    def type(self, label, text):
        self.page.get_by_label(_(label), exact=True).fill(text)

    def row(self, heading):
        return self.page.get_by_role("row").filter(has=self.page.get_by_role("rowheader", name=heading, exact=True))

    def look(self):
        """Every page is drawn, fits the phone, has no serious fault of accessibility, and is photographed."""
        for chart in self.page.locator(".chart-canvas").all():
            chart.locator(".scatterlayer .trace").first.wait_for(state="attached")
        assert self.page.evaluate("document.documentElement.scrollWidth") <= PHONE["viewport"]["width"], self.page.url
        violations = Axe().run(self.page, options={"resultTypes": ["violations"]}).response["violations"]
        serious = [each for each in violations if each["impact"] in ("serious", "critical")]
        assert not [(each["id"], each["nodes"][0]["html"]) for each in serious], self.page.url
        self.steps += 1
        self.page.screenshot(path=self.folder / f"{self.steps:02}.png")


@pytest.fixture(params=["en", "id"])
def student(request, new_page, tmp_path):
    with translation.override(request.param):
        yield Student(new_page(locale=request.param, **PHONE), request.param, tmp_path)


def test_a_student_checks_a_thesis_on_a_phone(server, student, new_page):
    page, method = student.page, actuarial.METHODS["aan"].name(student.language)
    page.goto(server.url)
    student.look()

    # A slip of the thumb costs one field, not the form.
    student.type("Yearly salary", "Rp 36.000.000,00")
    student.type("Entry age", "30")
    student.type("Retirement age", "6")
    student.type("Interest rate", "4,0")
    student.follow("Calculate", "button")
    expect(page.get_by_label(_("Retirement age"), exact=True)).to_be_focused()
    expect(page.get_by_label(_("Yearly salary"))).to_have_value("Rp 36.000.000,00")
    student.type("Retirement age", "65")
    student.follow("Calculate", "button")

    # The result is far above the paper's. The page says why, and offers the paper's conventions.
    expect(page.locator("main")).to_contain_text(re.compile(r"about 13 times|sekitar 13 kali"))
    student.follow("Calculate with that study's conventions")
    expect(student.row(method)).to_contain_text(student.figure("1,391,599"))
    expect(student.row(method)).to_contain_text(student.figure("209,695,0"))

    student.follow("By age")
    expect(student.row("40").first).to_contain_text(student.figure("1,675,102"))
    student.follow("Show the working")
    page.get_by_label(_("Show the working at age")).select_option("40")
    student.follow("Show", "button")
    expect(page.locator("main")).to_contain_text(student.figure("= 12,981,047.56"))

    with page.expect_download() as download:
        page.get_by_role("link", name=_("Download Excel")).click()
    with download.value.path().open("rb") as file:
        costs = {row[0]: row[1] for row in openpyxl.load_workbook(file)[_("Normal cost by age")].values}
    assert round(costs[30]) == 1_391_599

    # The supervisor opens the same address, and reads the same figure in English.
    supervisor = new_page()
    supervisor.goto(page.url)
    expect(supervisor.locator("main")).to_contain_text("= 12,981,047.56")

    student.follow("Summary")
    student.follow("Read about the study")
    printed = student.row(_("Benefit at retirement")).first
    expect(printed).to_contain_text(student.figure("119,520,964.7"))
    expect(printed).to_contain_text(student.figure("119,520,964.73"))
    student.follow("Open usual practice in the calculator")
    expect(student.row(method)).to_contain_text(student.figure("21,756,210"))


@pytest.mark.parametrize("student", ["id"], indirect=True)
def test_the_other_pages_work_on_a_phone(server, student):
    page = student.page
    for address in ("about/", "methods/", "studies/", "studies/hukama-2025/", "methods/projected-unit-credit/"):
        page.goto(f"{server.url}/{address}")
        student.look()
    for label, text in {"Yearly salary": "60.000.000", "Entry age": "50", "Retirement age": "58"}.items():
        student.type(label, text)
    student.type("Interest rate", "7")
    page.locator("summary", has_text=_("Accrual rate")).click()
    expect(page.get_by_label(_("Years averaged"))).to_be_hidden()
    page.get_by_label(_("Salary basis")).select_option("final_average")
    student.type("Years averaged", "3")
    student.follow("Calculate", "button")
    expect(page.locator("tr.highlight")).to_contain_text("Projected Unit Credit")

    student.follow("Amendment")
    student.type("New accrual rate", "3")
    student.follow("Compare", "button")
    expect(student.row(_("Benefit at retirement"))).to_contain_text("1,2000")
    student.follow("By exit age")
    expect(page.locator(".chart-canvas")).to_have_count(3)
