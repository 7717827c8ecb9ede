import os
import subprocess

import pytest

import dmap


@pytest.fixture(scope="session")
def command():
    """Runs the `dmap` that Cargo built, and gives what it prints."""

    def run(*words):
        binary = os.environ["DMAP_BINARY"]
        return subprocess.run([binary, *words], capture_output=True, text=True, check=True).stdout

    return run


@pytest.fixture
def henon():
    return dmap.load("henon")


@pytest.fixture
def logistic():
    return dmap.load("logistic")
