import json
import os
import signal
from contextlib import contextmanager

import pytest
import requests

from jobs.recovery import ATTEMPT_LIMIT, MISSED_HEARTBEATS
from purna import settings
from tests.processes.base import wait_for


@contextmanager
def work_under_way(site):
    """Both of the worker's processes are busy, with an import and with the second of a run's three parts.

    The import's rows are stored, the first part is done and the third is queued. Afterwards all must come out right.
    """
    client, gates = site.client, site.gates
    gates.set("census.import", "finishing")
    gates.set("runs.part", "progress", part=1)
    census = client.new_census(site.plan)
    work = [client.start_import(census)]
    busy = [gates.wait_for("census.import")]
    work.append(client.start_run(site.census))
    busy.append(gates.wait_for("runs.part"))
    assert site.participants(census) == 0
    yield busy
    assert site.participants(census) == 0
    gates.clear()
    for path in work:
        site.assert_right_once(path)


def test_by_default_lost_work_is_taken_back_within_a_minute():
    assert (MISSED_HEARTBEATS + 1) * settings.JOBS_HEARTBEAT_SECONDS < 60


def test_a_workers_children_are_killed(site):
    with work_under_way(site) as children:
        for child in children:
            os.kill(child, signal.SIGKILL)


def test_the_whole_worker_is_killed(site):
    with work_under_way(site):
        site.kill_worker()


def test_the_broker_comes_back_empty(site):
    with work_under_way(site):
        site.restart_broker()


def test_the_broker_is_down_when_work_is_requested(site):
    with site.broker_down():
        work = [site.client.start_run(site.census), site.client.start_import(site.client.new_census(site.plan))]
        assert site.client.get(work[0])["status"] == "queued"
        assert site.client.request("GET", "/healthz").ok
        assert site.client.request("GET", "/readyz").json() == {"database": "up", "broker": "down", "workers": "down"}
    for path in work:
        site.assert_right_once(path)


def test_every_task_is_delivered_twice(site):
    with work_under_way(site), site.broker() as broker:
        delivered = [json.dumps(json.loads(entry)[0]) for entry in broker.hvals("unacked")]
        assert len(delivered) >= 2
        broker.rpush("purna", *delivered, *broker.lrange("purna", 0, -1))


@pytest.mark.parametrize("site", ["production"], indirect=True)
@pytest.mark.parametrize("jobs_end_meanwhile", [False, True])
def test_the_database_is_restarted(site, jobs_end_meanwhile):
    postgres, gates = site.installation.postgres, site.gates
    gates.set("census.import", "commit")
    gates.set("runs.part", "commit", part=1)
    work = [site.client.start_import(site.client.new_census(site.plan)), site.client.start_run(site.census)]
    gates.wait_for("census.import"), gates.wait_for("runs.part")
    crashes = site.installation.output.count("crashed on attempt")
    postgres.stop(signal.SIGQUIT)  # As in a power cut: it must recover from its log.
    try:
        assert requests.get(f"{site.installation.url}/healthz").status_code == 503
        if jobs_end_meanwhile:
            gates.clear()
            wait_for(lambda: site.installation.output.count("crashed on attempt") >= crashes + 2)
    finally:
        postgres.start()
    gates.clear()
    for path in work:
        site.assert_right_once(path)


@pytest.mark.parametrize(("action", "reason"), [("raise", "internal error"), ("die", "worker stopped")])
def test_work_that_always_crashes_fails_with_its_reason_and_can_be_retried(site, action, reason):
    client, gates = site.client, site.gates
    gates.set("runs.part", "commit", action, part=1)
    gates.set("census.import", "commit", action)
    census = client.new_census(site.plan)
    work = [client.start_run(site.census), client.start_import(census)]
    for path, kind in zip(work, ["runs.part", "census.import"], strict=True):
        ended = client.outcome(path)
        assert ended["status"] == "failed"
        assert reason in str(ended["failure"])
        assert len(gates.arrivals(kind)) == ATTEMPT_LIMIT
    assert site.participants(census) == 0
    gates.clear()
    for path in work:
        client.retry(path)
        site.assert_right_once(path)


@pytest.mark.parametrize("site", ["embedded"], indirect=True)
def test_the_server_is_killed_and_a_second_one_is_refused(site):
    server = site.installation
    with work_under_way(site):
        second = server.purna("serve", "--port", "0")
        assert (second.returncode, "already running" in second.stderr) == (2, True)
        server.stop(signal.SIGKILL)
        server.start()


def test_a_census_is_edited_while_a_run_copies_it(site):
    """A run never mixes old rows with new. It ignores the edit if it has copied them all, and fails otherwise."""
    client, gates = site.client, site.gates
    census = client.filled_census(site.plan)
    participant = client.get("participants/", census=census, status="active")["results"][-1]

    def edit_during(kind, salary):
        gates.set(kind, "progress")
        run = client.start_run(census)
        gates.wait_for(kind)
        client.api("PATCH", f"participants/{participant['id']}/", json={"annual_salary": salary})
        gates.clear()
        return run

    site.assert_right_once(edit_during("runs.settle", 1_000_000))
    too_late = client.outcome(edit_during("runs.part", 2_000_000))
    assert (too_late["status"], too_late["failure"]["code"], too_late["total"]) == ("failed", "census_changed", None)


def test_each_piece_of_work_is_recorded_once_and_verifies(site):
    result = site.installation.purna("verify")
    assert result.returncode == 0, result.stdout + result.stderr
    runs = site.client.get("runs/", status="finished")["count"]
    assert site.client.get("audit-events/", action="finished")["count"] == runs
