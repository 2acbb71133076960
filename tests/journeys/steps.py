"""What the fund's staff and the consultant both do."""

import re

import pypdf
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from valuation.plans.starters import STARTERS
from valuation.reports.models.reports import LANGUAGES

PASSWORD = "purnabakti di hari tua"


def open_an_organisation(owner, server, name, *, alone=False):
    server.sign_in(owner.page)
    _open_the_menu(owner)
    owner.follow("Organisations")
    owner.follow("New organisation")
    owner.type("name", name)
    owner.main.locator("[name=self_approval]").set_checked(alone)
    owner.press("Save")
    owner.reads(_("Your first valuation takes three steps"))


def invite(owner, guest, *, name, email, role):
    _open_the_menu(owner)
    owner.follow("People")
    owner.follow("Invite someone")
    owner.type("email address", email)
    owner.field("role").select_option(role)
    owner.press("Make the link")
    guest.visit(owner.main.locator(".secret").inner_text())
    guest.main.get_by_label(pgettext("person", "Name"), exact=True).fill(name)
    guest.type("Password", PASSWORD)
    guest.type("Password, again", PASSWORD)
    guest.press("Join")


def create_plan(user, name, template):
    user.follow("New plan")
    user.type("name", name)
    user.main.get_by_role("radio", name=str(STARTERS[template].title)).check()
    user.press("Create the plan")


def upload(user, workbook, day):
    user.follow("Add a census")
    user.main.locator("[name=date]").fill(day.isoformat())
    user.field("File").set_input_files(workbook)
    user.press("Continue")


def answer_that_pay_is_monthly(user):
    user.reads(_("The file doesn't settle this"))
    user.main.get_by_role("radio", name=re.compile("month|bulan", re.I)).check()
    user.press("Continue")


def print_report(user, kind, language):
    """From the run's reports. Gives the PDF's text, with its lines joined."""
    offer, name = user.main.locator(f"#{kind}"), dict(LANGUAGES)[language]
    user.press(f"{_('Prepare')}: {name}", offer)
    pages = pypdf.PdfReader(user.download(f"{_('Download')}: {name}", offer)).pages
    return " ".join(word for page in pages for word in page.extract_text().split())


def _open_the_menu(user):
    user.page.get_by_role("banner").locator("summary").press("Enter")
