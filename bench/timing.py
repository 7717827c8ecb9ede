"""Running and timing a command, and the rows of the table."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

BENCH = Path(__file__).resolve().parent
ROOT = BENCH.parent
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
PYTHON = BENCH / ".venv" / ("Scripts" if os.name == "nt" else "bin") / "python"
LESTARI = ROOT / "models" / "src" / "lestari.dmap"
THREADS = "2"

Command = Sequence[str | Path]


def run(
    command: Command, directory: Path = ROOT, **variables: str
) -> tuple[float, bytes, str]:
    """The wall time, the output and the error output of a command that must succeed."""
    threads = {"NUMBA_NUM_THREADS": THREADS, "RAYON_NUM_THREADS": THREADS}
    environment = os.environ | threads | variables
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        done = subprocess.run(
            command,
            cwd=directory,
            env=environment,
            stdout=output,
            stderr=subprocess.PIPE,
            check=False,
        )
        seconds = time.perf_counter() - start
        if done.returncode != 0:
            sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stderr.decode()}")
        output.seek(0)
        return seconds, output.read(), done.stderr.decode()


def peer(script: str, *arguments: str) -> Any:
    return json.loads(run([PYTHON, BENCH / "peers" / script, *arguments])[1])


def dmap(arguments: list[str], runs: int, **variables: str) -> tuple[float, Any]:
    """The least time of the whole process, and its JSON."""
    command: Command = [
        TARGET / "release" / "dmap",
        *arguments,
        "--threads",
        THREADS,
        "--format=json",
    ]
    seconds, output, _ = min(run(command, ROOT, **variables) for _ in range(runs))
    return seconds, json.loads(output)


def row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{1000 * seconds:.3g} ms"


def ratio(work: str, ours: float, name: str, theirs: float) -> None:
    times = theirs / ours
    shown = f"{times:.0f}" if times >= 100 else f"{times:.3g}"
    row(work, duration(ours), f"{name}: {duration(theirs)}", shown)


def slower(work: str, seconds: float, name: str, other: float) -> None:
    row(
        work,
        duration(seconds),
        f"{name}: {duration(other)}",
        f"{seconds / other:.3g} times as long",
    )
