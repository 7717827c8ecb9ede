"""Files that appear whole or not at all, and never in place of a model."""

import os
import secrets
import shutil
import stat
from collections.abc import Iterable
from pathlib import Path

from ._errors import InputError

INPUT_SUFFIXES = (".dmap", ".ode", ".toml")


def refusal(path: Path, why: str) -> InputError:
    return InputError(f"cannot write `{path}`: {why}")


def destination(path: Path, inputs: Iterable[Path]) -> Path:
    """The file at the end of any links, which stay links. Fails now if writing is bound to."""
    file = Path(os.path.realpath(path))
    if path.suffix.lower() in INPUT_SUFFIXES or file.suffix.lower() in INPUT_SUFFIXES:
        raise refusal(path, "that is the name of an input file")
    if not file.parent.is_dir():
        raise refusal(path, f"the folder `{file.parent}` does not exist")
    if file.exists():
        if not file.is_file():
            raise refusal(path, "that is not a regular file")
        for source in inputs:
            if source.exists() and file.samefile(source):
                raise refusal(path, f"it is the same file as the input `{source}`")
        if not file.stat().st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH):
            raise refusal(path, "the file is read-only")
    return file


def replace(file: Path, content: bytes) -> None:
    draft = file.with_name(f".dmap-{secrets.token_hex(8)}")
    try:
        with draft.open("xb") as out:
            if file.exists():
                shutil.copymode(file, draft)
            out.write(content)
            out.flush()
            os.fsync(out.fileno())
        draft.replace(file)
    except OSError as cause:
        raise OSError(cause.errno, cause.strerror, str(file)) from None
    finally:
        draft.unlink(missing_ok=True)
