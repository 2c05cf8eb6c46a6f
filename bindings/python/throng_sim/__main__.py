"""The `throng` command."""

import sys

from . import _native


def main() -> int:
    """Runs the program with this process's arguments, and returns its exit status."""
    return _native.run_program(["throng", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
