"""A small fund with some of everything that Purna stores: `python -m tests.promises.fund fill|read`."""

import json
import os
import sys
from datetime import date

import django

LISTS = ["plans", "assumption-sets", "censuses", "runs", "analyses"]


def fill():
    from accounts.models import Organisation, Role
    from jobs.worker import work_until_idle
    from tables.services import save_table
    from tests.conftest import member
    from tests.valuation.census.helpers import imported
    from tests.valuation.runs.fixtures import case_census, worked
    from valuation.census.models import Census
    from valuation.census.services import create_census, save_census
    from valuation.plans.services import create_from_template
    from valuation.reports.services import analyses, reports
    from valuation.runs import services as runs

    organisation = Organisation.objects.create(name="Dana Pensiun Contoh")
    analyst, actuary = (member(organisation, role, f"{role}@example.org") for role in (Role.ANALYST, Role.ACTUARY))
    plan, assumptions = create_from_template(actor=analyst, template="pension-fund")
    severance, _ = create_from_template(actor=analyst, template="severance")
    payroll = save_census(actor=analyst, instance=Census(plan=severance, name="Payroll", date=date(2025, 12, 31)))
    imported(analyst, payroll, "clean.csv")

    def approved(year, members, assets):
        census = create_census(actor=analyst, plan=plan, name=str(year), date=date(year, 12, 31), frame=members)
        return runs.approve_run(actor=actuary, run=worked(runs.start_run(actor=analyst, census=census, assets=assets)))

    members = case_census()
    mistaken, first = approved(2025, members, 2e9), approved(2025, members, 20e9)
    runs.supersede_run(actor=actuary, run=mistaken, by=first)
    table = type(assumptions.withdrawal).objects.get(pk=assumptions.withdrawal_id)
    table.rates = {"all": [rate / 2 for rate in table.rates["all"]]}
    save_table(actor=analyst, instance=table)
    second = approved(2026, members.assign(annual_salary=members["annual_salary"] * 1.07)[1:], 23e9)
    payments = {"benefits_paid": 1e9, "employer_contributions": 2e9, "member_contributions": 0}
    analyses.start_accounts(
        actor=actuary, run=second, opening=first, opening_assets=20e9, closing_assets=23e9, **payments
    )
    analyses.start_scenario(actor=analyst, run=second, name="Lower interest", interest=0.07)
    analyses.start_movement(actor=actuary, run=second)
    reports.start_report(actor=analyst, run=second, kind="workbook", language="id")
    work_until_idle()


def read():
    """What the API says of it all, once every page of each run has opened and a report has been written."""
    from django.test import Client

    from accounts.models import User
    from jobs.worker import work_until_idle

    client = Client(headers={"Host": "localhost"})
    client.force_login(User.objects.get(email="analyst@example.org"))
    contents = {name: client.get(f"/api/v1/{name}/", {"page_size": 1000}).json()["results"] for name in LISTS}
    contents["participants"] = [
        client.get("/api/v1/participants/", {"census": census["id"]}).json()["results"]
        for census in contents["censuses"]
    ]
    for run in contents["runs"]:
        for tab in [
            "",
            "members/",
            "members/0/",
            "inputs/",
            "funding/",
            "accounts/",
            "movement/",
            "what-if/",
            "history/",
        ]:
            assert client.get(f"/runs/{run['id']}/{tab}").status_code == 200, tab
    body = {"kind": "actuarial", "language": "en"}
    started = client.post(f"/api/v1/runs/{contents['runs'][0]['id']}/reports/", body, "application/json")
    work_until_idle()
    assert client.get(f"{started['Location']}file/").getvalue().startswith(b"%PDF")
    print(json.dumps(contents))


if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "purna.settings")
    django.setup()
    {"fill": fill, "read": read}[sys.argv[1]]()
