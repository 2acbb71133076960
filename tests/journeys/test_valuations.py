"""A fund's two year-ends, and a consultant's first. Each journey has an empty organisation on one server."""

from datetime import date

from django.utils.translation import gettext as _
from playwright.sync_api import expect

import actuarial
from purna.demo.people import Employer
from tests.journeys import payroll, steps
from tests.journeys.visitor import figure
from valuation.plans.starters import STARTERS

FIRST, SECOND = date(2024, 12, 31), date(2025, 12, 31)
GROUPS = {"Kantor Pusat": 1, "Pabrik": 2}


def valued(template, people, day, **assumptions):
    """The engine's totals, with no file, page or database in between."""
    document = STARTERS[template].document() | {"valuation_date": day.isoformat()}
    document["assumptions"] |= assumptions
    return actuarial.value(document, payroll.census(people)).drop(columns="id").sum()


def test_a_fund_values_two_year_ends_and_explains_the_movement(server, new_visitor, language, tmp_path):
    employer = Employer(seed=3, groups=GROUPS, retirement_age=58, pays_pensions=True)
    before = [employer.employee(FIRST) for _each in range(90)]
    before += [employer.former_member(FIRST, status) for status in ["pensioner", "deferred", "survivor"] * 6]
    after = employer.a_year_later(before, SECOND, entrants=7)
    opening = valued("pension-fund", before, FIRST, interest=0.075)
    closing = valued("pension-fund", after, SECOND, interest=0.0725)
    unchanged = valued("pension-fund", after, SECOND, interest=0.075)

    owner, analyst, actuary = new_visitor(), new_visitor(), new_visitor()
    steps.open_an_organisation(owner, server, "Dana Pensiun Contoh")
    steps.invite(owner, analyst, name="Analis", email=f"analyst.{language}@example.org", role="analyst")
    steps.invite(owner, actuary, name="Aktuaris", email=f"actuary.{language}@example.org", role="actuary")

    steps.create_plan(analyst, "Program Pensiun", "pension-fund")
    analyst.follow("Edit the rules")
    analyst.field("funding method").select_option("puc")
    analyst.type("members' contribution", "5")
    analyst.press("Save")
    analyst.follow("Edit the assumptions")
    analyst.type("interest rate", figure("7.5"))
    analyst.press("Save")

    steps.upload(analyst, payroll.workbook(tmp_path / "Gaji 2024.xlsx", before, FIRST, fund=True), FIRST)
    steps.answer_that_pay_is_monthly(analyst)
    analyst.press("Import")
    analyst.follow("Start a run")
    analyst.type("Assets for funding", figure(55e9))
    analyst.press("Start the run")
    analyst.reads(figure(opening.puc_al))
    analyst.reads(_("These results are a draft until an actuary approves them."))
    analyst.follow("Funding")
    analyst.reads(figure(f"{55e9 / max(opening.puc_al, opening.solvency):.2%}"))
    summary = analyst.page.url.removesuffix("funding/")
    analyst.visit(f"{summary}approve/")
    analyst.reads(_("You may not do this"))
    analyst.visit(f"{summary}nothing/")
    analyst.reads(_("There is no such page"))
    approve(actuary)

    # A year later. The plan remembers that pay is monthly.
    analyst.follow("Plans")
    analyst.follow("Program Pensiun")
    analyst.follow("Copy them for a new year")
    analyst.type("name", "Asumsi 2025")
    analyst.type("interest rate", figure("7.25"))
    analyst.press("Save")
    steps.upload(analyst, payroll.workbook(tmp_path / "Gaji 2025.xlsx", after, SECOND, fund=True), SECOND)
    analyst.press("Import")
    analyst.follow("Screen the census")
    analyst.follow("Start a run")
    analyst.type("Assets for funding", figure(61e9))
    analyst.press("Start the run")
    analyst.reads(figure(closing.puc_al))

    analyst.follow("Movement")
    analyst.follow("Explain the movement")
    analyst.press("Calculate")
    expect(analyst.row(_("Normal cost"))).to_contain_text(figure(opening.puc_nc))
    expect(analyst.row(_("Financial assumptions"))).to_contain_text(figure(closing.puc_al - unchanged.puc_al))

    approve(actuary)
    analyst.follow("Reports")
    report = steps.print_report(analyst, "actuarial", language)
    for amount in (opening.puc_al, closing.puc_al, closing.puc_nc, closing.puc_al - unchanged.puc_al):
        assert figure(amount) in report
    assert "Aktuaris" in report
    assert _("DRAFT") not in report
    analyst.follow("Overview")
    analyst.reads(figure(closing.puc_al))


def approve(actuary):
    actuary.follow("Overview")
    with actuary.page.expect_navigation():
        actuary.main.get_by_role("link", name=_("Review")).press("Enter")
    actuary.look()
    actuary.follow("Approve")
    actuary.press("Approve")
    actuary.reads("Aktuaris")


def test_a_consultant_values_severance_for_an_employers_accounts(server, new_visitor, language, tmp_path):
    employer = Employer(seed=4, groups=GROUPS, retirement_age=56, pays_pensions=False)
    staff = [employer.employee(SECOND) for _each in range(60)]
    obligation = valued("severance", staff, SECOND, interest=0.068, salary_growth=0.06).puc_al
    at_old_rate = valued("severance", staff, SECOND, interest=0.071, salary_growth=0.06).puc_al

    consultant = new_visitor()
    steps.open_an_organisation(consultant, server, "PT Contoh Sejahtera", alone=True)
    steps.create_plan(consultant, "Imbalan Pascakerja", "severance")
    consultant.follow("Edit the assumptions")
    consultant.choose("yield curve", "None: one interest rate")
    consultant.type("interest rate", figure("6.8"))
    consultant.type("salary growth", "6")
    consultant.press("Save")

    steps.upload(consultant, payroll.workbook(tmp_path / "Karyawan.xlsx", staff, SECOND, fund=False), SECOND)
    steps.answer_that_pay_is_monthly(consultant)
    consultant.press("Import")
    consultant.follow("Start a run")
    consultant.press("Start the run")

    consultant.follow("Accounts")
    consultant.reads(figure(obligation))
    consultant.follow("Enter the accounting figures")
    consultant.type("Opening obligation", f"Rp {figure(6.4e9)}")
    consultant.type("Opening discount rate", figure("7.1"))
    consultant.type("Benefits paid", figure(300e6))
    consultant.press("Calculate")
    expect(consultant.field("Service cost for this year")).to_be_focused()
    consultant.type("Service cost for this year", figure(520e6))
    consultant.press("Calculate")
    expense = 520e6 + 0.071 * 6.4e9
    remeasured = obligation - (6.4e9 + expense - 300e6)
    expect(consultant.row(_("Expense")).first).to_contain_text(figure(expense))
    expect(consultant.row(_("Financial assumptions")).first).to_contain_text(figure(obligation - at_old_rate))
    expect(consultant.row(_("Loss, or gain (−)"))).to_contain_text(figure(abs(remeasured)))

    consultant.follow("Print the disclosures")
    assert _("DRAFT") in steps.print_report(consultant, "disclosures", language)
    consultant.follow("Summary")
    consultant.follow("Approve")
    consultant.press("Approve")
    consultant.follow("Reports")
    disclosures = steps.print_report(consultant, "disclosures", language)
    for amount in (obligation, expense, abs(remeasured)):
        assert figure(amount) in disclosures
    assert _("DRAFT") not in disclosures
