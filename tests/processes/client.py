"""A signed-in user of a running Purna, over real HTTP."""

import requests

from tests.processes.base import ROOT, wait_for

CASES = ROOT / "tests/cases/plans"


class Client:
    def __init__(self, url, email, password):
        self.url, self.session = url, requests.Session()
        self.session.headers["Connection"] = "close"  # A test may restart the server between two requests.
        self.request("GET", "/account/login/")
        signed_in = self.request("POST", "/account/login/", data={"login": email, "password": password})
        assert "/login/" not in signed_in.url, signed_in.status_code

    def request(self, method, path, **options):
        headers = {"X-CSRFToken": self.session.cookies.get("csrftoken", "")}
        return self.session.request(method, self.url + path, headers=headers, timeout=120, **options)

    def api(self, method, path, **options):
        response = self.request(method, f"/api/v1/{path}", **options)
        response.raise_for_status()
        return response.json()

    def get(self, path, **query):
        return self.api("GET", path, params=query)

    def post(self, path, **body):
        return self.api("POST", path, json=body)

    def new_plan(self):
        return self.post("plans/from-template/", template="pension-fund", name="Fund")["id"]

    def new_census(self, plan):
        return self.post("censuses/", plan=plan, name="Year end", date="2025-12-31")["id"]

    def start_import(self, census):
        """Of the reference census. Gives the path of the import."""
        file = ("census.csv", (CASES / "census.csv").read_bytes())
        return f"imports/{self.api('POST', f'censuses/{census}/imports/', files={'file': file})['id']}/"

    def filled_census(self, plan):
        census = self.new_census(plan)
        assert self.outcome(self.start_import(census))["status"] == "finished"
        return census

    def start_run(self, census):
        """With the reference case's assets. Gives the path of the run."""
        return f"runs/{self.post('runs/', census=census, assets=30_000_000_000)['id']}/"

    def retry(self, path):
        self.post(path + ("retry/" if path.startswith("runs/") else "continue/"))

    def outcome(self, path):
        """The run or import once it has ended, which must be within a minute."""
        return wait_for(lambda: not (work := self.get(path))["progress"] and work, seconds=60)
