"""Someone who finds their way by the words on the page, in the active language."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlsplit

from axe_playwright_python.sync_playwright import Axe
from django.utils import translation
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from playwright.sync_api import Page, expect

PHONE = {"width": 360, "height": 780}
PATIENCE = 120_000  # milliseconds, for work that waits on a worker


def figure(english):
    """A number, or a figure typed the English way, as the reader writes it."""
    text = english if isinstance(english, str) else f"{english:,.0f}".replace("-", "−")
    return text if translation.get_language() == "en" else text.translate(str.maketrans(",.", ".,"))


def serious_faults(page):
    violations = Axe().run(page, options={"resultTypes": ["violations"]}).response["violations"]
    return [(each["id"], each["nodes"][0]["html"]) for each in violations if each["impact"] in ("serious", "critical")]


@dataclass
class Album:
    """A journey's screenshots in order, and the kinds of page that it has examined."""

    folder: Path
    steps: int = 0
    examined: set = field(default_factory=set)

    def add(self, page):
        self.steps += 1
        address = re.sub(r"[\w-]{30,}|\d+", "n", urlsplit(page.url).path).strip("/").replace("/", "-") or "home"
        page.screenshot(path=self.folder / f"{self.steps:02}-{address}.png", full_page=True)
        # One address has several states, such as empty, refused and filled, and each has its own parts.
        kind = (address, page.locator("main :is(h2, table, .notice.error)").count())
        if kind not in self.examined:
            self.examined.add(kind)
            self._examine(page)

    def _examine(self, page):
        assert not serious_faults(page), page.url
        window = page.viewport_size
        page.set_viewport_size(PHONE)
        page.wait_for_function(f"() => document.documentElement.scrollWidth <= {PHONE['width']}", timeout=20_000)
        page.set_viewport_size(window)


@dataclass
class Visitor:
    page: Page
    album: Album

    @property
    def main(self):
        return self.page.get_by_role("main")

    def look(self):
        """The work is over and the charts are drawn. The page fits a phone, and axe finds no serious fault in it."""
        self.page.locator(".job-progress").first.wait_for(state="detached", timeout=PATIENCE)
        self.page.locator("footer.site-footer").wait_for()
        self.page.wait_for_load_state()
        for chart in self.page.locator(".chart-canvas").all():
            chart.locator(".trace").first.wait_for(state="attached")
        self.album.add(self.page)

    def visit(self, address):
        self.page.goto(address)
        self.look()

    def follow(self, name, role="link", within=None):
        """From the keyboard, which shows that it can be reached without a mouse."""
        with self.page.expect_navigation():
            (within or self.page).get_by_role(role, name=_(name), exact=True).first.press("Enter")
        self.look()

    def press(self, name, within=None):
        self.follow(name, "button", within)

    def field(self, label):
        """A model's field is named in lower case."""
        return self.main.get_by_label(capfirst(_(label)), exact=True)

    def type(self, label, text):
        self.field(label).fill(text)

    def choose(self, label, option):
        self.field(label).select_option(label=_(option))

    def row(self, heading):
        return self.page.get_by_role("row").filter(has=self.page.get_by_role("rowheader", name=heading, exact=True))

    def reads(self, text):
        expect(self.main).to_contain_text(text, timeout=PATIENCE)

    def download(self, name, within=None):
        with self.page.expect_download() as download:
            (within or self.page).get_by_role("link", name=name).press("Enter")
        path = self.album.folder / download.value.suggested_filename
        download.value.save_as(path)
        return path
