"""Who computes the tiles: threads of this process, or a Dask cluster."""

import itertools
import os
import pickle
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, CancelledError, Executor, Future, ThreadPoolExecutor, wait
from operator import call
from typing import Any, TypeVar

from sunzone_base import __version__
from sunzone_base.messages import InputError, Phrase, phrase

Item = TypeVar("Item")
Result = TypeVar("Result")

CLUSTER_PATIENCE_S = 30


def cores() -> int:
    """The cores that this process may use, which in a container are fewer than the machine's."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def on_threads(task: Callable[[Item], Result], items: Iterable[Item], threads: int) -> Generator[Result, None, None]:
    """Results as they come. NumPy, GDAL and the compressor release the interpreter's lock, so threads run at once."""
    if threads == 1:  # what another thread frees, glibc would not give to the later steps of this one
        yield from map(task, items)
        return
    with ThreadPoolExecutor(threads) as pool:
        yield from _as_completed(pool, task, items, ahead=lambda: threads + 1)


def on_cluster(task: Callable[[Item], Result], items: Iterable[Item], scheduler: str) -> Generator[Result, None, None]:
    """Results as they come from Dask's workers, which need Sunzone but not the results folder."""
    try:
        import cloudpickle
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask. Install Sunzone's `dask` extra, or dask[distributed].") from None
    try:
        client = distributed.Client(scheduler, timeout=CLUSTER_PATIENCE_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise _cluster_error(scheduler, phrase("cannot be reached ({error})", error=error)) from ConnectionError(error)
    with client:
        try:
            client.wait_for_workers(1, timeout=CLUSTER_PATIENCE_S)
        except (TimeoutError, distributed.exceptions.WorkerStartTimeoutError) as error:
            raise _cluster_error(scheduler, phrase("has no workers")) from ConnectionError(error)
        try:
            # The task is sent once, as a result that Dask can make again if the workers that hold it die.
            shared: Any = client.submit(_unpickled, cloudpickle.dumps(task), __version__, pure=False)
            with client.get_executor(pure=False) as pool:
                yield from _as_completed(pool, shared, items, lambda: 2 * sum(client.nthreads().values()) + 1)
        except ImportError as error:
            raise InputError(
                "A Dask worker cannot load the job ({error}). Install this version of Sunzone on every worker. "
                "Define a model of your own in the script that you run, or in a module that the workers have too.",
                error=error,
            ) from ConnectionError(error)
        except (distributed.KilledWorker, CancelledError, OSError) as error:
            raise _cluster_error(scheduler, phrase("failed ({error})", error=error)) from ConnectionError(error)


def _unpickled(task: bytes, version: str) -> Any:
    """Runs on a worker, whose tiles must not differ from those that this version makes."""
    if version != __version__:
        raise ImportError(f"it has Sunzone {__version__}, not {version}")
    return pickle.loads(task)


def _as_completed(
    pool: Executor, task: Callable[[Item], Result], items: Iterable[Item], ahead: Callable[[], int]
) -> Generator[Result, None, None]:
    """Only a few items are handed out ahead, so results never pile up in memory."""
    waiting = iter(items)
    running: set[Future] = set()
    try:
        while True:
            more = itertools.islice(waiting, max(ahead() - len(running), 0))
            running |= {pool.submit(call, task, item) for item in more}
            if not running:
                return
            # On Windows, Ctrl-C cannot interrupt a wait that has no timeout.
            done, running = wait(running, timeout=1, return_when=FIRST_COMPLETED)
            for future in done:
                yield future.result()
    finally:
        for future in running:
            future.cancel()


def _cluster_error(scheduler: str, trouble: Phrase) -> InputError:
    return InputError(
        "The Dask scheduler at {scheduler} {trouble}. Check the address, and that `dask scheduler` and `dask worker` "
        "are running with this version of Sunzone; then run again to resume.",
        scheduler=scheduler,
        trouble=trouble,
    )
