import re
import sys

import requests

from tests.processes.base import PURNA, Process, free_port, run


class Server(Process):
    """`with Server(folder, "--demo") as server:` runs `purna serve` on a free port. Keywords are its environment."""

    def __init__(self, folder, *arguments, purna=PURNA, **variables):
        self.data, port = folder / "data", free_port()
        self.url = f"http://127.0.0.1:{port}"
        self.email = self.password = None
        folder.mkdir(parents=True, exist_ok=True)
        command = [*purna, "serve", "--data", self.data, "--port", port, *arguments]
        super().__init__(command, folder / "serve.log", variables)

    def start(self):
        super().start().wait_until(lambda: f"{self.url}/" in self.output)
        if owner := re.search(r"Email: (\S+)\s+Password: (\S+)", self.output):
            self.email, self.password = owner.groups()
        self.wait_until(lambda: requests.get(f"{self.url}/readyz", timeout=60).ok)
        return self

    def purna(self, *arguments):
        """Run another command on this server's data."""
        return run([*PURNA, *arguments], PURNA_DATA=self.data, **self.variables)

    def shell(self, code):
        """Run Python with Django set up on this server's data, and give what it prints."""
        command = [sys.executable, "manage.py", "shell", "--no-imports", "--command", code]
        result = run(command, PURNA_DATA=self.data, **self.variables)
        assert result.returncode == 0, result.stderr
        return result.stdout.strip()

    def sign_in(self, page):
        """Sign a browser's page in as the first owner."""
        page.goto(f"{self.url}/account/login/")
        page.fill("[name=login]", self.email)
        page.fill("[name=password]", self.password)
        with page.expect_navigation():
            page.press("[name=password]", "Enter")
