"""Names that look like markup or formulas stay text in every page and every download."""

import csv
import io
import re

from django.utils.html import escape

from tests.access.routes import ROUTES
from tests.access.walk import visit
from tests.access.world import build_world

HOSTILE = '=1+1<script>alert("x")</script>'
INLINE_SCRIPT = re.compile(r"<script(?![^>]*\b(src=|type=\"application/json\"))|<[^>]+\son\w+=|href=\"javascript:")


def faults_in(kind, text):
    if kind == "text/html":
        if "<script>alert" in text or "</script>" in text.replace("</script>", "", text.count("<script")):
            yield "has users' markup"
        elif INLINE_SCRIPT.search(text):
            yield "has an inline script, which the content security policy blocks"
    elif kind.endswith("csv"):
        if any(cell.lstrip("\ufeff").startswith("=") for row in csv.reader(io.StringIO(text)) for cell in row):
            yield "has a cell that a spreadsheet would calculate"
    elif kind.endswith(".xml") and re.search(r"<f\b[^>]*>[^<]*1\+1&lt;", text):
        yield "has users' text as a formula"


def test_users_text_stays_text(owner, pages):
    world, client = build_world(owner, HOSTILE), pages(owner)
    faults, shown_by = [], set()
    for name, route in ROUTES.items():
        for address in route.addresses(name, world):
            answer = visit(client, "GET", address)
            if "script-src 'self';" not in answer.response["Content-Security-Policy"] + ";":
                faults.append(f"{address} lets other scripts run")
            for kind, text in answer.files.items():
                faults += [f"{address} {fault}" for fault in faults_in(kind, text)]
                if escape(HOSTILE) in text or "=1+1" in text:
                    shown_by.add(kind.replace(".", "/").rpartition("/")[2])
    assert faults == []
    assert shown_by >= {"html", "csv", "xml", "json"}
