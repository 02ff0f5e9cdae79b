"""Many inputs on many cores, with the same output in the same order."""

from __future__ import annotations

import gc
import os
import signal
import sys
from collections.abc import Callable, Iterator
from typing import TypeAlias

from hm.terminal.batch import Batch
from hm.terminal.console import Console

_FEWEST = 6  # inputs that are worth starting processes for
_MOST_SPAWNED = 60  # Windows can wait for no more processes at once

_Work: TypeAlias = Callable[[int], tuple[int, object]]
_job: tuple[Console, _Work] | None = None  # a worker's


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def each(console: Console, batch: Batch, jobs: int) -> Iterator[tuple[int, object]]:
    """What comes of each input of `batch`."""
    work, count = batch.start(console), len(batch.inputs)
    alone = count if jobs == 1 or count < _FEWEST or sys.platform == "emscripten" else 1
    for index in range(alone):  # the first loads a grammar and a prelude, which a fork inherits
        console.progress(index, count)
        yield work(index)
    if alone == count:
        return
    import multiprocessing
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    console.clear()
    sys.stdout.flush()
    gc.freeze()
    # Only on Linux is it safe to fork. Elsewhere a worker starts from nothing.
    method = multiprocessing.get_start_method(allow_none=True)
    forks = method == "fork" or (method is None and sys.platform == "linux")
    context, done = multiprocessing.get_context("fork" if forks else "spawn"), alone
    size = min(jobs, count - 1, jobs if forks else _MOST_SPAWNED)
    pool = ProcessPoolExecutor(size, context, _start, (console, work if forks else batch))
    try:
        chunk = min(16, 1 + count // (8 * jobs))
        for outcome, recorded in pool.map(_recorded, range(done, count), chunksize=chunk):
            if recorded:
                console.replay(recorded)
            console.progress(done := done + 1, count)
            yield outcome
    except BrokenExecutor:  # a worker was killed, so the rest are done here
        yield from map(work, range(done, count))
    finally:
        for worker in multiprocessing.active_children() if done < count else ():
            worker.kill()
        pool.shutdown(cancel_futures=True)


def _start(console: Console, work: _Work | Batch) -> None:
    global _job
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _job = console, work.start(console) if isinstance(work, Batch) else work


def _recorded(index: int) -> tuple[tuple[int, object], list[tuple[str, bool]]]:
    assert _job is not None
    console, work = _job
    recorded: list[tuple[str, bool]] = []
    console.recorded = recorded
    outcome = work(index)
    console.clear()
    return outcome, recorded
