"""The same bits from any executor."""

import multiprocessing
import os
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import pytest
from distributed import Client, LocalCluster

import dmap

SHORT = {"transient": 100, "steps": 100}
HENON = dmap.load("henon")
PARSED = dmap.Model(HENON.source).set(a="27/25")
CALLS = [
    partial(HENON.sweep, {"a": (0, 1.6)}, points=150, keep=2, exponents=2, **SHORT),
    partial(HENON.chart, {"a": (0, 1.6), "b": (0, 0.4)}, points=(15, 10), **SHORT),
    partial(PARSED.basins, {"x": (-2, 2), "y": (-1, 1)}, points=(15, 10), **SHORT),
]


@pytest.fixture(scope="module")
def expected():
    return [call().to_dict() for call in CALLS]


def exit_once(marker, work, *arguments):
    try:
        marker.touch(exist_ok=False)
    except FileExistsError:
        return work(*arguments)
    os._exit(1)


class Losing(Executor):
    """The first worker to take a share dies of it."""

    def __init__(self, executor, marker):
        self.executor, self.marker = executor, marker

    def submit(self, work, *arguments):
        return self.executor.submit(exit_once, self.marker, work, *arguments)


def test_threads(expected):
    with ThreadPoolExecutor(2) as pool:
        assert [call(executor=pool, threads=1).to_dict() for call in CALLS] == expected


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_processes(expected, method):
    with ProcessPoolExecutor(2, multiprocessing.get_context(method)) as pool:
        assert [call(executor=pool).to_dict() for call in CALLS] == expected
        assert pool.submit(CALLS[0]).result().to_dict() == expected[0]


def test_a_process_pool_that_loses_a_worker(expected, tmp_path):
    with ProcessPoolExecutor(2) as pool, pytest.warns(dmap.DmapWarning, match="workers were lost"):
        assert CALLS[0](executor=Losing(pool, tmp_path / "lost")).to_dict() == expected[0]


def test_a_failure_of_a_worker_is_raised():
    class Failing(ThreadPoolExecutor):
        def submit(self, *_):
            return super().submit(divmod, 1, 0)

    with Failing() as pool, pytest.raises(ZeroDivisionError):
        CALLS[0](executor=pool)


def test_dask_also_when_a_worker_is_lost(expected, tmp_path):
    local = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": tmp_path}
    local["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        Client(cluster) as client,
    ):
        assert [call(executor=client).to_dict() for call in CALLS] == expected
        losing = Losing(client.get_executor(), tmp_path / "lost")
        assert CALLS[1](executor=losing).to_dict() == expected[1]
        assert losing.marker.exists()
