"""Interruptions, the GIL, progress and other processes. Tests wait for what a call has done, and not for a time."""

import io
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from numpy.testing import assert_array_equal

import kascope as ka
from kascope import _feedback


@pytest.fixture
def ctrl_c(monkeypatch):
    """Another Python thread presses Ctrl-C once a call has shown its progress. It needs the GIL for that."""
    has_shown = threading.Event()
    monkeypatch.setattr(_feedback.ProgressBar, "show", lambda bar, share: has_shown.set())
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)

    def press():
        if has_shown.wait(120):
            signal.raise_signal(signal.SIGINT)

    def start():
        has_shown.clear()
        threading.Thread(target=press, daemon=True).start()

    yield start
    signal.signal(signal.SIGINT, earlier)


# Each of these would take minutes or far longer.
ENDLESS = [
    lambda: ka.run(rho=0.84, until=1e9),
    lambda: ka.sweep(rho=[0.83, 0.84], until=1e9),
    lambda: ka.frozen(rho=0.86, replicas=2**24),
    lambda: ka.Sample().advance(1e9),
    lambda: ka.Sample().futures([1e9]),
    lambda: ka.Batch().advance(1e9),
]


@pytest.mark.parametrize("call", ENDLESS)
def test_ctrl_c_stops_a_long_call_and_leaves_python_usable(call, ctrl_c):
    ctrl_c()
    with pytest.raises(KeyboardInterrupt):
        call()
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    assert ka.Batch(side=4, rho=0.5).particles[0] == 32


@pytest.mark.skipif(sys.platform == "win32", reason="there Ctrl-C reaches only the main thread")
def test_ctrl_c_stops_the_calls_of_a_thread_pool_whose_batches_say_that_they_are_busy(ctrl_c, monkeypatch):
    working = set()
    monkeypatch.setattr(_feedback.ProgressBar, "show", lambda bar, share: working.add(bar))
    batches = [ka.Batch(number=number) for number in (1, 2)]
    working.clear()
    with ThreadPoolExecutor(2) as pool:
        calls = [pool.submit(batch.advance, 1e9) for batch in batches]
        while len(working) < 2:
            time.sleep(0.01)
        with pytest.raises(RuntimeError, match="another thread is advancing or changing this batch"):
            print(batches[0].time)
        with pytest.raises(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)
        assert [type(call.exception(300)) for call in calls] == [KeyboardInterrupt] * 2
        assert pool.submit(ka.run, side=4, rho=0.5).result().finished and batches[0].time > 0


@pytest.mark.parametrize("kind", [ka.Sample, ka.Batch])
def test_an_interrupted_advance_is_at_the_time_that_it_says(kind, ctrl_c):
    stopped = kind(side=8)
    ctrl_c()
    with pytest.raises(KeyboardInterrupt):
        stopped.advance(1e9)
    unbroken = kind(side=8)
    unbroken.advance(stopped.time)
    assert stopped.time > 0
    assert_array_equal(stopped.occupied, unbroken.occupied)


def test_the_command_stores_its_work_on_ctrl_c(program):
    line = "run --rho 0.84 --until 1e9 --checkpoint-every 0.1 --out results".split()
    hear_ctrl_c = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen([program, *line], stderr=subprocess.PIPE, text=True, preexec_fn=hear_ctrl_c) as run:
        while not Path("results/summary.json").exists():
            assert run.poll() is None
            time.sleep(0.01)
        run.send_signal(signal.SIGINT)
        notes = run.stderr.read()
    assert run.returncode == 130 and "the same command resumes" in notes and "Traceback" not in notes
    assert not ka.load("results").finished and len(ka.load("results").t) > 0


def test_a_long_call_draws_a_bar_and_rubs_it_out(monkeypatch, capsys):
    monkeypatch.setattr(_feedback, "_SECONDS_BEFORE_A_BAR", 0)
    monkeypatch.setattr(_feedback, "_is_bar_wanted", True)
    ka.Batch().advance(2e4)
    *drawn, rubbed_out, rest = capsys.readouterr().err.split("\r")
    assert any("%" in line and "░" in line for line in drawn) and rubbed_out.isspace() and rest == ""


class ClosedTerminal(io.StringIO):
    def isatty(self):
        return True

    def write(self, text):
        raise OSError(5, "Input/output error")


def closed_file():
    file = io.StringIO()
    file.close()
    return file


@pytest.mark.parametrize("is_wanted", [None, True])
@pytest.mark.parametrize("stream", [ClosedTerminal(), closed_file(), object(), None])
def test_a_call_ends_whatever_has_become_of_standard_error(stream, is_wanted, monkeypatch):
    monkeypatch.setattr(_feedback, "_SECONDS_BEFORE_A_BAR", 0)
    monkeypatch.setattr(_feedback, "_is_bar_wanted", is_wanted)
    monkeypatch.setattr(sys, "stderr", stream)
    batch = ka.Batch()
    batch.advance(5e3)
    assert batch.time == 5e3


@pytest.mark.skipif(sys.platform == "win32", reason="there is no fork")
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_child_that_was_forked_during_a_run_does_not_keep_its_folder(monkeypatch):
    reading_end, writing_end = os.pipe()
    children = []

    def fork_once_the_folder_is_held(bar, share):
        if share is None:
            return
        child = os.fork()
        if child == 0:
            os.read(reading_end, 1)
            os._exit(0)
        children.append(child)
        raise KeyboardInterrupt

    monkeypatch.setattr(_feedback.ProgressBar, "show", fork_once_the_folder_is_held)
    try:
        for _ in range(2):
            with pytest.raises(KeyboardInterrupt):
                ka.run(rho=0.84, until=1e9, out="results")
    finally:
        os.write(writing_end, b"12")
        for child in children:
            os.waitpid(child, 0)


def t_star_at(seed):
    return ka.run(side=6, rho=0.6, seed=seed, threads=2).t_star


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_other_processes_work_after_a_run(method):
    expected = [t_star_at(seed) for seed in (1, 2)]
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert pool.map_async(t_star_at, (1, 2)).get(300) == expected
