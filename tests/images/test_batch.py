"""Many files: in order, with bad files and dead workers, on processes and on a real cluster."""

import os
import pickle
import sys
import threading
import time
from pathlib import Path

import pytest

import kenzopy as kz
from kenzopy import progress
from kenzopy.algebra.recurrences import EndlessPathError
from kenzopy.compiled import jit
from kenzopy.errors import InputError, MissingExtraError
from kenzopy.images.batches.workers import map_files


def make_job():
    """A closure, which travels by value: workers cannot import a test module."""

    def job(file):
        path = Path(file)
        if path.name == "bad":
            raise InputError("no pixels")
        if path.name == "fatal" or (path.name == "unlucky" and not path.exists()):
            path.touch()
            os._exit(9)
        if path.name == "slow":
            time.sleep(0.3)
        progress.notice("compiling")
        return path.name.upper()

    return job


@pytest.mark.parametrize("jobs", [1, 2])
def test_input_order_a_bad_file_and_progress(jobs, monkeypatch):
    steps, notices = [], []
    monkeypatch.setattr(progress, "listeners", [lambda label, done, total: steps.append(done)])
    monkeypatch.setattr(progress, "notice_listeners", [notices.append])
    names = ["slow", "bad", *(f"f{k}" for k in range(30))]
    outcomes = list(map_files(make_job(), names, jobs=jobs))
    assert [outcome.file for outcome in outcomes] == names
    assert [outcome.value for outcome in outcomes[:3]] == ["SLOW", None, "F0"]
    assert [str(outcome.error) for outcome in outcomes if outcome.error] == ["bad: no pixels"]
    assert steps == list(range(33))
    assert set(notices) == {"compiling"}


def test_a_dead_process_spoils_only_its_file(tmp_path):
    files = [tmp_path / name for name in ("slow", "fatal", "a", "unlucky", "b")]
    outcomes = list(map_files(make_job(), files, jobs=2))
    assert [outcome.value for outcome in outcomes] == ["SLOW", None, "A", "UNLUCKY", "B"]
    assert "fatal: its worker died" in str(outcomes[1].error)


def test_results_stream_and_closing_ends_the_workers():
    outcomes = map_files(lambda wait: time.sleep(wait) or os.getpid(), [0, 600, 600], jobs=2)
    worker = next(outcomes).value
    outcomes.close()
    with pytest.raises(ProcessLookupError):
        os.kill(worker, 0)


def test_a_fault_of_the_function_spoils_only_its_file():
    first, second = map_files(int, ["x", "2"])
    assert str(first.error).startswith("x: ValueError: invalid literal")
    assert (type(first.error.__cause__), second.value) == (ValueError, 2)


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_limit_of_the_function_spoils_only_its_file(jobs):
    def job(name):
        with kz.limits(0.2):
            while name == "endless":
                pass
        return name

    first, second = map_files(job, ["endless", "quick"], jobs=jobs)
    assert type(first.error) is kz.BudgetError
    assert (str(first.error), second.value) == (
        "endless: stopped at the time limit of 0.2 s",
        "quick",
    )


def test_a_limit_of_the_caller_ends_the_batch():
    def endless(name):
        while True:
            pass

    with pytest.raises(kz.BudgetError), kz.limits(0.1):
        next(map_files(endless, ["a", "b"]))


def test_a_file_does_not_pay_for_compiling(monkeypatch):
    monkeypatch.setattr(jit, "_prepare", lambda kernel, *_: time.sleep(0.4) or kernel)
    with kz.limits(0.2):
        assert jit.call(lambda: 7, (), compiled=True) == 7
    with pytest.raises(kz.BudgetError), kz.limits(0.05):
        for _ in range(1000):
            time.sleep(0.01)


def test_what_cannot_be_pickled_spoils_only_its_file():
    class Unloadable:
        def __reduce__(self):
            return int, ("x",)

    def job(name):
        if name == "error":
            raise kz.InputError(threading.Lock())
        return {"lock": threading.Lock(), "unloadable": Unloadable()}.get(name, name)

    lock, unloadable, error, good = map_files(job, ["lock", "unloadable", "error", "good"], jobs=2)
    assert str(lock.error).startswith("lock: its result cannot be pickled")
    assert str(unloadable.error).startswith("unloadable: its result cannot be pickled")
    assert type(error.error) is kz.InputError and str(error.error).startswith("error: <unlocked")
    assert good.value == "good"


def test_errors_pickle():
    with pytest.raises(kz.BudgetError) as spent, kz.limits(0.01):
        while True:
            pass
    endless = EndlessPathError("no field", [1, 2], closed=True)
    endless.lock = threading.Lock()
    for error, kind in [
        (spent.value, kz.BudgetError),
        (MissingExtraError("this", "cluster"), MissingExtraError),
        (endless, EndlessPathError),
    ]:
        again = pickle.loads(pickle.dumps(error))
        assert (type(again), str(again)) == (kind, str(error))
    assert again.loop == [1, 2]


def test_wrong_calls(monkeypatch):
    with pytest.raises(InputError, match="list of files"):
        map_files(len, "a.png")
    with pytest.raises(InputError, match="number of processes"):
        map_files(len, [], jobs=-1)
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(MissingExtraError, match="cluster"):
        list(map_files(len, ["a"], scheduler="tcp://127.0.0.1"))


def test_a_killed_cluster_worker_loses_and_repeats_nothing(cluster, tmp_path):
    address, workers = cluster
    files = [tmp_path / f"{k}.txt" for k in range(24)]
    for k, file in enumerate(files):
        file.write_text(f"0 0 0\n0 {k + 1} 0\n0 0 0" if k != 5 else "0 0\n0")
    killed = tmp_path / "killed"

    def job(file):
        while int(file.stem) > 5 and not killed.exists():  # so the kill falls in mid-run
            time.sleep(0.02)
        return os.getpid(), kz.image(file, filtration="sublevel").barcode().diagram(1).tolist()

    outcomes = []
    for outcome in map_files(job, files, scheduler=address):
        outcomes.append(outcome)
        if len(outcomes) == 1:
            victim = workers.pop(outcome.value[0])
            victim.kill()
            victim.wait()
            killed.touch()
    assert [outcome.file for outcome in outcomes] == files
    assert "line 2 has 1 values" in str(outcomes.pop(5).error)
    assert [outcome.value[1] for outcome in outcomes] == [[[0, k + 1]] for k in range(24) if k != 5]
    assert outcomes[-1].value[0] in workers
