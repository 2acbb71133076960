import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import sync_playwright


@contextmanager
def chromium():
    """The machine's own Chromium. While it is open, Django refuses database queries in this thread."""
    program = shutil.which("chromium") or shutil.which("chromium-browser") or pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=program) as browser:
        yield browser


def watch(page, faults):
    """Add to `faults` every script error, breach of the content security policy, missing file and server error."""

    def on_console(message):
        if message.type == "error" and not message.text.startswith("Failed to load resource"):
            faults.append(message.text)

    def on_response(response):
        refusal_is_an_answer = response.request.resource_type in {"document", "fetch", "xhr"}
        if response.status >= (500 if refusal_is_an_answer else 400):
            faults.append(f"{response.status} from {response.url}")

    page.on("console", on_console)
    page.on("response", on_response)
    page.on("pageerror", lambda error: faults.append(str(error)))
    return page
