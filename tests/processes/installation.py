"""What a test can do with a running Purna, however it was started."""

import re
import sys

import requests

from tests.processes.base import PURNA, run
from tests.processes.client import Client


class Installation:
    """Subclasses set `url`, and `variables`, the environment that points a command to their data."""

    email = password = None

    def note_first_owner(self, output):
        if owner := re.search(r"Email: (\S+)\s+Password: (\S+)", output):
            self.email, self.password = owner.groups()

    def is_ready(self):
        return requests.get(f"{self.url}/readyz", timeout=60).ok

    def purna(self, *arguments):
        """Run another command on this installation's data."""
        return run([*PURNA, *arguments], **self.variables)

    def shell(self, code):
        """Run Python with Django set up on this installation's data, and give what it prints."""
        result = run([sys.executable, "manage.py", "shell", "--no-imports", "--command", code], **self.variables)
        assert result.returncode == 0, result.stderr
        return result.stdout.strip()

    def client(self):
        """The first owner, for the API."""
        return Client(self.url, self.email, self.password)

    def sign_in(self, page):
        """Sign a browser's page in as the first owner."""
        page.goto(f"{self.url}/account/login/")
        page.fill("[name=login]", self.email)
        page.fill("[name=password]", self.password)
        with page.expect_navigation():
            page.press("[name=password]", "Enter")
