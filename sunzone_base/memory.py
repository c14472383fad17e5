"""Settings of the whole process, so only for a program that owns it: importing Sunzone changes none of them."""

import atexit
import gc
from collections.abc import Iterator
from contextlib import contextmanager


def tune_memory() -> None:
    # The libraries make a million objects, which the collector would walk again and again, and at exit.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    # Once it has freed a block this large, glibc keeps freed memory, so that each array is not paged in afresh.
    bytes(31 << 20)


@contextmanager
def importing_for_good() -> Iterator[None]:
    """What is made in the block lives to the end, and the collector never looks at it."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
