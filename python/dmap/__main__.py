"""The `dmap` command."""

import signal
import sys

from . import _dmap


def main() -> int:
    """Runs the command on `sys.argv`, and gives its exit status."""
    # Python's handler would only note Ctrl-C for after the command, and keep out the command's own.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _dmap.main(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
