"""Progress, the GIL and Ctrl-C."""

import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import dmap

ENDLESS = {"steps": 1e9, "no_early_stop": True, "keep": 1}


@pytest.fixture
def henon(henon):
    """A parsed model gets machine code, and so reports often even in an unoptimised build."""
    return dmap.Model(henon.source)


def falls_idle():
    for _ in range(50):
        before = time.process_time()
        time.sleep(0.3)
        if time.process_time() - before < 0.003:
            return True
    return False


@pytest.mark.parametrize("kind", ["orbit", "sweep", "shares"])
def test_ctrl_c_raises_at_once_and_the_work_stops(henon, kind):
    sent = []

    def interrupt():
        sent.append(time.monotonic())
        os.kill(os.getpid(), signal.SIGINT)

    def work(pool):
        # The timer can only fire if the GIL is free.
        threading.Timer(0.3, interrupt).start()
        if kind == "orbit":
            henon.orbit(**ENDLESS)
        executor = pool if kind == "shares" else None
        henon.sweep({"a": (1.3, 1.4)}, points=200, executor=executor, **ENDLESS)

    # A shell's background job starts with the signal ignored.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with ThreadPoolExecutor(1) as pool:
        with pytest.raises(KeyboardInterrupt):
            work(pool)
        assert time.monotonic() - sent[0] < 1
    signal.signal(signal.SIGINT, before)
    assert falls_idle()
    assert len(henon.fixed().points) == 2


def test_progress_is_counted_and_may_stop_the_work(henon):
    def progress(done, total):
        raise TimeoutError(done, total)

    with pytest.raises(TimeoutError) as caught:
        henon.sweep({"a": (1.3, 1.4)}, points=20, progress=progress, **ENDLESS)
    assert caught.value.args == (0, 20)
    assert falls_idle()


def test_the_line_of_progress_is_wiped(capsys, monkeypatch):
    monkeypatch.setattr(dmap._progress, "PATIENCE", 0)
    with dmap._progress.Watch(True) as watch:
        watch(1200, 4000, "orbits")
    shown, wiped, _ = capsys.readouterr().err.split("\r")
    assert shown.startswith("dmap: 1,200/4,000 orbits")
    assert wiped == " " * len(shown)


def test_the_command_has_its_exit_status_and_ends_on_ctrl_c():
    command = [sys.executable, "-m", "dmap"]
    assert subprocess.run([*command, "fixed", "nowhere"], capture_output=True).returncode == 2
    with subprocess.Popen(
        [*command, "orbit", "-", "--steps=1e9"],
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as run:
        try:
            run.stdin.write(b"params unused = 1; x' = 3.9*x*(1 - x)")
            run.stdin.close()
            assert b"unused" in run.stderr.readline()
            run.send_signal(signal.SIGINT)
            assert run.wait(5) == -signal.SIGINT
        finally:
            run.kill()
