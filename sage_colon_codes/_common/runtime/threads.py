"""
Calls in a worker thread, where PARI has no stack and would end the process.

Sage reaches PARI to make a finite field, to factor, and for most arithmetic in number fields and
large finite fields. A step that needs PARI is either avoided there, or refused by name.
"""

import ctypes
from collections.abc import Iterator
from contextlib import contextmanager
from threading import current_thread, main_thread

from cypari2 import pari_instance
from cysignals.signals import SignalError

from ..types import Field

_LIBRARY = ctypes.CDLL(pari_instance.__file__)  # through which PARI's own symbols are found


def has_pari() -> bool:
    """
    Return whether PARI can run in this thread. A forked process is like the thread that made it.
    """
    try:
        return bool(ctypes.c_void_p.in_dll(_LIBRARY, "pari_mainstack").value)
    except ValueError:  # this build of PARI does not show its stack
        return current_thread() is main_thread()


def thread_error(task: str) -> RuntimeError:
    """Return the error for a task that needs PARI, in a thread that cannot run it."""
    return RuntimeError(
        f"{task} needs PARI, which cannot run in the worker thread {current_thread().name!r}; "
        "make the call in the main thread, or in a process pool"
    )


@contextmanager
def naming_the_thread() -> Iterator[None]:
    """Explain the segmentation fault that Sage catches where it has reached PARI unforeseen."""
    try:
        yield
    except SignalError as crash:
        if has_pari():
            raise
        raise thread_error("this computation") from crash


def require_pari(task: str) -> None:
    """Refuse a task that needs PARI, if this thread cannot run it."""
    if not has_pari():
        raise thread_error(task)


def require_arithmetic(field: Field) -> None:
    """
    Refuse a field whose elements are PARI's own objects, if this thread cannot run PARI.

    Merely freeing such an element in a worker thread makes the main thread crash later.
    """
    if current_thread() is main_thread():
        return
    while "pari_ffelt" not in type(field).__name__:
        if field.base_ring() is field:
            return
        field = field.base_ring()
    require_pari(f"arithmetic in {field}")
