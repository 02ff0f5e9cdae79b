"""Keeping the cycle collector out of a run.

It would walk every live version of every persistent map in full, again and again, and a run makes
few cycles for it to find. The pause raises its threshold, and so leaves `gc.disable` to the caller.
"""

from __future__ import annotations

import gc
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_NEVER = (1 << 31) - 1


class _Pauses:
    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.holders: set[object] = set()
        self.threshold = 0

    def resume(self) -> None:
        """A threshold that somebody else has set meanwhile stays."""
        if gc.get_threshold()[0] == _NEVER:
            gc.set_threshold(self.threshold)

    def after_fork(self) -> None:
        self.lock, self.holders = threading.Lock(), set()
        self.resume()


_PAUSES = _Pauses()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_PAUSES.after_fork)


@contextmanager
def collector_paused() -> Iterator[None]:
    """Keep the cycle collector from running, until the last thread that asked for that is done."""
    holder = object()
    with _PAUSES.lock:
        if gc.get_threshold()[0] != _NEVER:
            _PAUSES.threshold = gc.get_threshold()[0]
            gc.set_threshold(_NEVER)
        _PAUSES.holders.add(holder)
    try:
        yield
    finally:
        with _PAUSES.lock:
            _PAUSES.holders.discard(holder)
            if not _PAUSES.holders:
                _PAUSES.resume()
