"""Run the command as `python -m seriwidget`."""

import os
import sys

if __name__ == "__main__":
    # Python has put the current folder first, where a random.py would replace the library's.
    if not sys.flags.safe_path and sys.path[0] == os.getcwd():  # noqa: PTH109
        del sys.path[0]

    from seriwidget.cli import main

    raise SystemExit(main())
