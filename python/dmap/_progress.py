"""A sign of life for long work."""

import sys
import time
from collections.abc import Callable
from typing import Self, TypeAlias

from ._errors import InputError

Progress: TypeAlias = Callable[[int, int], object] | bool | None

# Seconds before a line is shown, and between its changes.
PATIENCE = 1.0
REDRAW = 0.25


class Watch:
    """Passes the count of work to the user's function, or keeps one line on standard error."""

    def __init__(self, progress: Progress) -> None:
        if progress is None:
            is_terminal = bool(getattr(sys.stderr, "isatty", bool)())
            progress = is_terminal or "ipykernel" in sys.modules
        if not isinstance(progress, bool) and not callable(progress):
            raise InputError(f"`progress` is True, False or a function, not {progress!r}")
        self._progress = progress
        self._began = time.monotonic()
        self._due = self._began + PATIENCE
        self._width = 0

    def __call__(self, done: int, total: int, unit: str) -> None:
        if callable(self._progress):
            if total:
                self._progress(done, total)
        elif self._progress and (now := time.monotonic()) >= self._due:
            self._due = now + REDRAW
            count = f"{done:,}/{total:,} {unit}" if done < total else "working"
            self._show(f"dmap: {count}, {now - self._began:.0f} s")

    def _show(self, line: str) -> None:
        print(line.ljust(self._width), end="\r", file=sys.stderr, flush=True)
        self._width = len(line)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._width:
            self._show("")
