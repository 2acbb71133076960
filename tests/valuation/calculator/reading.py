"""Reading figures off a page, as a visitor would."""

import html
import re

FOUR = {"salary": "36000000", "entry_age": "30", "retirement_age": "65", "interest": "4"}
FIRST_STUDY = FOUR | {"sex": "female", "table": "tmi-2011", "salary_growth": "4", "paid_as": "lump_sum"}
EXITS = {
    "withdrawal_rates": "30: 8; 45: 2,5",
    "withdrawal_benefit": "deferred_pension",
    "disability_rates": "0.2",
    "disability_benefit": "pension",
    "death_benefit": "spouse_pension",
    "vesting_years": "3",
}
RESULT_PAGES = ["", "by-age/", "working/", "amendment/", "exit-ages/"]
DOWNLOADS = ["calculation.xlsx", "exit-ages.xlsx", "valuation.json"]


def text(markup):
    markup = markup if isinstance(markup, str) else markup.content.decode()
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", markup)).split())


def figure(shown):
    """A number in English, or None for a dash."""
    return None if shown == "–" else float(shown.replace(",", "").replace("−", "-"))


def tables(markup):
    """(title, {row heading: cells}) for each table."""
    markup = markup if isinstance(markup, str) else markup.content.decode()
    for title, body in re.findall(r'role="group" aria-label="(.*?)">.*?<tbody>(.*?)</tbody>', markup, re.S):
        rows = [[text(cell) for cell in re.findall(r"<t[hd].*?</t[hd]>", row)] for row in body.split("</tr>")[:-1]]
        yield html.unescape(title), {heading: cells for heading, *cells in rows}


def link(markup, label):
    markup = markup if isinstance(markup, str) else markup.content.decode()
    return html.unescape(re.search(rf'href="([^"]+)"[^>]*>{re.escape(label)}</a>', markup)[1])


def content(response):
    return b"".join(response.streaming_content)
