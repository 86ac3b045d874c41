"""Work spread over this machine's cores, in processes, since PDFium is not thread-safe."""

import gc
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, as_completed
from typing import TypeVar

# Unlike the standard pool, loky neither forks a threaded parent nor runs the caller's script again.
import loky

Item = TypeVar("Item")
Result = TypeVar("Result")


class Crashed:
    """Stands for the result of an item that killed its process."""


def on_all_cores(function: Callable[[Item], Result], items: Sequence[Item]) -> Iterator[tuple[Item, Result | Crashed]]:
    """Each item with its result, as they finish."""
    if not items:
        return
    suspects = []
    workers = min(len(items), loky.cpu_count())
    pool = loky.ProcessPoolExecutor(workers, initializer=_follow, initargs=(os.getpid(), gc.get_threshold()[0]))
    try:
        pending = {pool.submit(function, item): item for item in items}
        for future in as_completed(list(pending)):
            item = pending.pop(future)
            if isinstance(future.exception(), BrokenExecutor):
                suspects.append(item)
            else:
                yield item, future.result()
    finally:
        pool.shutdown(kill_workers=True)
    # A crash takes every unfinished item with it. Halving them finds the one at fault.
    if len(items) == 1 and suspects:
        yield items[0], Crashed()
    else:
        yield from on_all_cores(function, suspects[: len(suspects) // 2])
        yield from on_all_cores(function, suspects[len(suspects) // 2 :])


def _follow(parent: int, collection_threshold: int) -> None:
    """A worker collects garbage as its parent does, leaves Ctrl-C to it, and does not outlive it."""
    gc.set_threshold(collection_threshold)
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    if os.getppid() == parent:  # Not so behind the launcher of a Windows virtual environment.
        threading.Thread(target=watch, daemon=True).start()
