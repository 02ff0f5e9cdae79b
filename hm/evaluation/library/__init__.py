"""The code behind the preludes' names. A name that is missing here cannot be run."""

from __future__ import annotations

from hm.evaluation.library import basics, collections, eopl, numbers, output, strings
from hm.evaluation.library.host import Host


def library(host: Host) -> dict[str, object]:
    """Each name's Python function, or its value if it is not a function."""
    found: dict[str, object] = {}
    for part in (basics, collections, eopl, numbers, output, strings):
        found |= {
            name: code for names, code in part.code(host).items() for name in names.split(", ")
        }
    return found | eopl.CONSTANTS | numbers.CONSTANTS | output.CONSTANTS
