import pytest

from tests.processes.base import wait_for


def test_work_shows_progress_and_can_be_cancelled_and_retried(site):
    client, gates = site.client, site.gates
    gates.set("runs.part", "progress", part=1)
    gates.set("census.import", "finishing")
    census = client.new_census(site.plan)
    work = [client.start_run(site.census)]
    wait_for(lambda: (client.get(work[0])["progress"] or {}).get("percent") == 66)
    work.append(client.start_import(census))
    gates.wait_for("census.import")
    for path in work:
        assert client.post(f"{path}cancel/")["status"] == "cancelled"
    gates.clear()
    site.assert_right_once(client.start_run(site.census))  # By now the cancelled attempts have had their chance.
    assert [client.get(path)["status"] for path in work] == ["cancelled", "cancelled"]
    assert site.participants(census) == 0
    for path in work:
        client.retry(path)
        site.assert_right_once(path)


@pytest.mark.parametrize("site", ["production"], indirect=True)
def test_a_second_worker_takes_parts_and_the_order_does_not_matter(site, tmp_path):
    client, gates = site.client, site.gates
    gates.set("runs.part", "progress", part=0)
    gates.set("runs.part", "progress", part=1)
    run = client.start_run(site.census)
    wait_for(lambda: len(gates.arrivals("runs.part")) == 2)
    with site.installation.process("worker", "second-worker") as second:
        second.wait_until(lambda: "runs.part took" in second.output)  # The last part is done first.
        gates.clear()
        site.assert_right_once(run)


def test_logs_carry_the_request_and_the_run_and_no_personal_data(site):
    response = site.client.request("POST", "/api/v1/runs/", json={"census": site.census})
    run = site.client.outcome(f"runs/{response.json()['id']}/")
    site.client.get("participants/", census=site.census, search="1973-11-28")
    wait_for(lambda: f"request={response.headers['X-Request-ID']} run={run['id']} " in site.installation.output)
    assert "1973-11-28" not in site.installation.output
    assert "92148000" not in site.installation.output
