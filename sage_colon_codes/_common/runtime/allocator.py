"""
The C library's allocator in a Dask worker.

Dask tells its workers to hand freed memory back at once. Each temporary array is then mapped
afresh, which makes NumPy several times slower. No other process is touched: any ``mallopt`` of a
threshold switches off the library's own adjustment for good.
"""

import ctypes
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from multiprocessing import parent_process
from pathlib import Path

_TRIM_THRESHOLD, _MMAP_THRESHOLD = -1, -3  # as in the GNU C library's malloc.h
_DEFAULT_MMAP = 2**17
_LARGEST_MMAP = 2**25  # that the library accepts; its own rule trims at twice that
_pieces_under_way: list[None] = []  # an entry for each, in any thread of a worker


@cache
def _worker_threshold(pid: int) -> int | None:
    """
    Return the threshold for trimming the heap, if this is a worker that was started with one.

    Dask's client writes the same variable into the user's ``os.environ``, where it has no effect.
    So only the environment at the start counts.
    """
    if parent_process() is None:
        return None
    with suppress(OSError):
        at_start = b"\0" + Path(f"/proc/{pid}/environ").read_bytes()
        found = re.search(rb"\0MALLOC_TRIM_THRESHOLD_=(\d{1,9})\0", at_start)
        is_dasks = found and b"\0MALLOC_MMAP_THRESHOLD_=" not in at_start
        if found and is_dasks and hasattr(ctypes.CDLL(None), "malloc_trim"):
            return int(found[1])
    return None


@contextmanager
def reusing_freed_memory() -> Iterator[None]:
    """Let such a worker keep the buffers of temporary arrays for a while, and free them after."""
    threshold = _worker_threshold(os.getpid())
    if threshold is None:
        yield
        return
    library = ctypes.CDLL(None)
    _pieces_under_way.append(None)
    library.mallopt(_TRIM_THRESHOLD, 2 * _LARGEST_MMAP)
    library.mallopt(_MMAP_THRESHOLD, _LARGEST_MMAP)
    try:
        yield
    finally:
        _pieces_under_way.pop()
        if not _pieces_under_way:
            library.mallopt(_TRIM_THRESHOLD, threshold)
            library.mallopt(_MMAP_THRESHOLD, _DEFAULT_MMAP)
            library.malloc_trim(0)
