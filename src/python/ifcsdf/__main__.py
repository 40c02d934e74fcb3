"""The `ifcsdf` command: the same code as the program's, and with the extras also LAZ and E57."""

import os
import sys

from . import _core


def main() -> int:
    return _core.run_command([os.fsencode(word) for word in sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
