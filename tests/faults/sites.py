"""The two ways to run Purna, with the same ways to break each."""

import os
import signal
from contextlib import contextmanager

import psutil
import pytest
from redis import Redis

from purna.datafolder import DataFolder
from tests.processes.base import wait_for
from tests.processes.client import CASES


class Site:
    """An installation with the reference census, and the total that an undisturbed run gives."""

    def __init__(self, installation, gates):
        self.installation, self.gates, self.client = installation, gates, installation.client()
        self.plan = self.client.new_plan()
        self.census = self.client.filled_census(self.plan)
        self.total = self.client.outcome(self.client.start_run(self.census))["total"]
        expected = CASES.joinpath("pension-fund.expected.csv").read_text().splitlines()
        names, *rows = (line.split(",")[3:] for line in expected)
        for name, figures in zip(names, zip(*rows, strict=True), strict=True):
            assert self.total[name] == pytest.approx(sum(map(float, figures)), abs=0.01 * len(rows)), name

    def assert_right_once(self, path):
        """The run or import ends well, and holds each member once."""
        work = self.client.outcome(path)
        if path.startswith("runs/"):
            assert (work["status"], work["total"]) == ("finished", self.total)
            assert self.client.get(f"{path}results/")["count"] == self.total["members"]
        else:
            assert work["status"] == "finished"
            assert self.participants(work["census"]) == self.total["members"]

    def participants(self, census):
        listed = self.client.get("participants/", census=census)["count"]
        assert listed == self.client.get(f"censuses/{census}/")["members"]
        return listed


class Embedded(Site):
    """`purna serve`, which starts its worker and its broker again by itself."""

    def broker(self):
        return Redis(unix_socket_path=str(DataFolder(self.installation.data.resolve()).broker_socket))

    def kill_worker(self):
        os.killpg(self._child("worker").pid, signal.SIGKILL)

    def restart_broker(self):
        broker = self._child("valkey")
        broker.kill()
        broker.wait(30)
        wait_for(self.installation.is_ready)

    @contextmanager
    def broker_down(self):
        broker = self._child("valkey")
        broker.suspend()
        try:
            yield
        finally:
            broker.resume()

    def _child(self, word):
        children = psutil.Process(self.installation.child.pid).children()
        return next(child for child in children if word in " ".join(child.cmdline()))


class Production(Site):
    """The compose file's processes, on PostgreSQL and Redis."""

    def broker(self):
        return Redis.from_url(self.installation.variables["REDIS_URL"])

    def kill_worker(self):
        worker = self.installation.processes["worker"]
        worker.stop(signal.SIGKILL)
        worker.start()

    def restart_broker(self):
        with self.broker_down():
            pass

    @contextmanager
    def broker_down(self):
        redis = self.installation.processes["redis"]
        redis.stop(signal.SIGKILL)
        try:
            yield
        finally:
            redis.start().wait_until(lambda: self.installation.is_healthy("redis"))
