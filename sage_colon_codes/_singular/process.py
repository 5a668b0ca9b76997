"""
A task in a forked process, which ends with its parent.

Singular's interpreter does not survive an interrupt, its options are global, and it ends the
process when memory runs out. A forked child can be killed, and takes all that with it.
"""

import ctypes
import faulthandler
import fcntl
import gc
import os
import pickle
import signal
import sys
import warnings
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe
from typing import Any, NamedTuple, TypeVar, cast

from .._common.runtime import switch
from .._common.runtime.meter import Meter
from .._common.runtime.progress import Progress
from .._common.runtime.signals import deferred
from .._common.runtime.threads import has_pari, thread_error
from .._limits import options

_Result = TypeVar("_Result")
_NO_MEMORY = 14  # Singular's exit code for it
_CRASHES = (signal.SIGSEGV, signal.SIGBUS, signal.SIGILL, signal.SIGFPE, signal.SIGABRT)
_REFRESH = 0.25  # seconds after which the bar is drawn again


class _Outcome(NamedTuple):
    """The child's last message: its result or its error, and the methods that it ran."""

    result: Any
    error: Exception | None
    ran: Counter[str]


class _Relay(Meter):
    """The meter in the child process, which sends its progress to the parent's bar."""

    def __init__(self, parent: Connection) -> None:
        super().__init__("Singular")
        self._parent = parent

    def expect(self, steps: float, status: str = "") -> None:
        """Tell the parent that a round of these steps begins."""
        self._parent.send(("expect", steps, status))

    def advance(self, steps: float) -> None:
        """Tell the parent that these steps have been taken."""
        self._parent.send(("advance", steps))


def _end_with(lifeline: Connection) -> None:
    """
    End this process when the other end of the pipe is closed, however that comes about.

    Singular holds Python's lock, so the handler must be compiled: it is the C library's ``_exit``.
    """
    library = ctypes.CDLL(None)
    library.signal(signal.SIGIO, library._exit)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGIO])
    fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
    if lifeline.poll():  # it was closed before
        os._exit(0)


def _serve(task: Callable[[Meter], object], parent: Connection) -> None:
    """Run the task in the child, quietly, and send its outcome."""
    gc.freeze()  # a collection would copy every page of the parent's objects
    faulthandler.disable()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for number in (*_CRASHES, signal.SIGTERM, signal.SIGHUP):  # Sage would hide the cause
        signal.signal(number, signal.SIG_DFL)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # Singular's procedures print remarks
    sys.unraisablehook = lambda _: None  # and Sage repeats their errors
    options.progress = False
    switch.ran.clear()
    try:
        outcome = pickle.dumps(_Outcome(task(_Relay(parent)), None, switch.ran))
    except Exception as error:
        outcome = pickle.dumps(_Outcome(None, error, switch.ran))
    parent.send_bytes(outcome)


def _await(child: Connection, bar: Progress) -> _Outcome | None:
    """
    Return the child's outcome, or ``None`` if it ends without one. Meanwhile show its progress on
    the bar.
    """
    while True:
        while not child.poll(_REFRESH):
            bar.advance(0)
        try:
            sealed = child.recv_bytes()
        except (EOFError, OSError):
            return None
        message = pickle.loads(sealed)
        if isinstance(message, _Outcome):
            return message
        name, *arguments = message
        getattr(bar, name)(*arguments)


def _reap(pid: int) -> int | None:
    """Wait for the child to end. Under an ignored SIGCHLD the system keeps no exit code."""
    with suppress(ChildProcessError):
        return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
    return None


def _failure(code: int | None) -> Exception:
    """Return the error for a child that has ended with this exit code, and without an answer."""
    advice = 'try algorithm="flats"'
    if code is None:
        return RuntimeError(f"Singular stopped, and an ignored SIGCHLD hides why; {advice}")
    if code in (_NO_MEMORY, -signal.SIGKILL):
        cause = "ran out of memory" if code > 0 else "was killed, most likely for lack of memory"
        return MemoryError(f"Singular stopped without an answer: it {cause}; {advice}")
    if code == -signal.SIGSEGV and not has_pari():
        return thread_error("this call of Singular")
    cause = signal.Signals(-code).name if code < 0 else f"exit code {code}"
    return RuntimeError(f"Singular crashed with {cause}; {advice}")


def in_child(task: Callable[[Meter], _Result], status: str) -> _Result:
    """
    Run a task in a child process, and return its result or raise its error. The task is given a
    meter.
    """
    from_child, to_parent = Pipe(duplex=False)
    lifeline, held = Pipe(duplex=False)
    pid = 0
    with from_child, to_parent, lifeline, held, Progress("Singular") as bar:
        try:
            # In a fork's hooks a signal would be lost, with locks left held.
            with deferred(), warnings.catch_warnings():
                warnings.simplefilter("ignore", DeprecationWarning)  # it needs no other thread
                pid = os.fork()
                if not pid:
                    try:
                        held.close()
                        _end_with(lifeline)
                        _serve(task, to_parent)
                    finally:
                        os._exit(0)
            to_parent.close()
            bar.status = status
            outcome = _await(from_child, bar)
        except BaseException:
            if pid:
                with suppress(ProcessLookupError):
                    os.kill(pid, signal.SIGKILL)
            raise
        finally:
            code = _reap(pid) if pid else None
    if outcome is None:
        raise _failure(code)
    switch.ran.update(outcome.ran)
    if outcome.error is not None:
        raise outcome.error
    return cast(_Result, outcome.result)
