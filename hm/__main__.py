"""Starts the command, as `hm` and as `python -m hm`."""

from __future__ import annotations

import gc
import os
import sys
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from pathlib import Path


def main() -> None:
    """A user's own `parser.py` or `cli.py` may come first on the path, so load those beside hm."""
    gc.disable()  # importing makes no garbage
    for name in ("parser", "cli"):
        spec = PathFinder.find_spec(name, [str(Path(__file__).parent.parent)])
        assert spec is not None and spec.loader is not None
        sys.modules[name] = module = module_from_spec(spec)
        spec.loader.exec_module(module)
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
