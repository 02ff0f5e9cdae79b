"""Many inputs on many cores, with the same output in the same order."""

from __future__ import annotations

import gc
import os
import signal
import sys
from collections.abc import Callable, Iterator

from hm.terminal.console import Console

_FEWEST = 6  # inputs that are worth starting processes for

_job: tuple[Console, Callable[[int], int]] | None = None  # a worker has it from the fork


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def each(console: Console, work: Callable[[int], int], count: int, jobs: int) -> Iterator[int]:
    """The status of `work` on each number below `count`."""
    alone = count if jobs == 1 or count < _FEWEST or sys.platform in ("win32", "emscripten") else 1
    for index in range(alone):  # the first loads a grammar and a prelude, which the workers inherit
        console.progress(index, count)
        yield work(index)
    if alone == count:
        return
    import multiprocessing
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    console.clear()
    sys.stdout.flush()
    gc.freeze()
    context, done = multiprocessing.get_context("fork"), alone
    pool = ProcessPoolExecutor(min(jobs, count - 1), context, _start, (console, work))
    try:
        for status, recorded in pool.map(
            _recorded, range(done, count), chunksize=min(16, 1 + count // (8 * jobs))
        ):
            if recorded:
                console.replay(recorded)
            console.progress(done := done + 1, count)
            yield status
    except BrokenExecutor:  # a worker was killed, so the rest are done here
        yield from map(work, range(done, count))
    finally:
        for worker in multiprocessing.active_children() if done < count else ():
            worker.kill()
        pool.shutdown(cancel_futures=True)


def _start(console: Console, work: Callable[[int], int]) -> None:
    global _job
    _job = console, work
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _recorded(index: int) -> tuple[int, list[tuple[str, bool]]]:
    assert _job is not None
    console, work = _job
    recorded: list[tuple[str, bool]] = []
    console.recorded = recorded
    status = work(index)
    console.clear()
    return status, recorded
