"""Starts the command, as `hm` and as `python -m hm`."""

from __future__ import annotations

import gc
import os
import sys

from hm.terminal.inputs import beside_hm


def main() -> None:
    gc.disable()  # importing makes no garbage
    beside_hm("parser")
    module = beside_hm("cli")
    gc.freeze()
    gc.enable()
    try:
        module.main()
    except SystemExit as done:
        if isinstance(done.code, int) and not (sys.gettrace() or sys.getprofile()):
            sys.stderr.flush()  # the command has flushed its output, and closed its files
            os._exit(done.code)  # tidying up would take a tenth of a short run
        raise


if __name__ == "__main__":
    main()
