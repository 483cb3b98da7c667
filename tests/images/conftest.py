import json
import math
import subprocess
import sys
import time

import pytest

from kenzopy.compiled import jit


@pytest.fixture
def compiled(monkeypatch):
    """Even the smallest picture goes through numba."""
    monkeypatch.setattr(jit, "_interpreter_allowance", -1)


@pytest.fixture
def interpreted(monkeypatch):
    """No picture goes through numba."""
    monkeypatch.setattr(jit, "_interpreter_allowance", math.inf)


@pytest.fixture(params=["interpreted", "compiled"])
def engine(request):
    request.getfixturevalue(request.param)
    return request.param


@pytest.fixture
def cluster(tmp_path):
    """The address of a scheduler on loopback, and its two worker processes by their ids."""
    distributed = pytest.importorskip("distributed")
    card, processes = tmp_path / "scheduler.json", []

    def start(program, *options):
        command = [sys.executable, "-m", f"distributed.cli.dask_{program}", *options]
        command += ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command += ["--scheduler-file", str(card)]
        processes.append(subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL))

    try:
        start("scheduler", "--port", "0")
        for _ in range(2):
            start("worker", "--no-nanny", "--nthreads", "1", "--local-directory", str(tmp_path))
        while not (card.exists() and card.read_text().endswith("}")):
            assert processes[0].poll() is None
            time.sleep(0.05)
        address = json.loads(card.read_text())["address"]
        with distributed.Client(address) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, {process.pid: process for process in processes[1:]}
    finally:
        for process in processes:
            process.kill()
            process.wait()
