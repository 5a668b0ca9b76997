"""What Singular's process does after the fork: one task, and then small ones while they come."""

import ctypes
import faulthandler
import fcntl
import gc
import os
import pickle
import select
import signal
import sys
from collections import Counter
from multiprocessing.connection import Connection
from socket import socket
from typing import Any, NamedTuple

from .._common import costs
from .._common.runtime import switch
from .._common.runtime.meter import Meter, Task
from .._limits import options

_CRASHES = (signal.SIGSEGV, signal.SIGBUS, signal.SIGILL, signal.SIGFPE, signal.SIGABRT)
_MILLISECONDS = 1000  # in a second
#: The signal that ends the child when a task has used up its processor time.
OUT_OF_TIME = signal.SIGPROF
#: The message by which the child says that it has taken up a task.
BEGUN = "begun"


class Order(NamedTuple):
    """
    A task, with the settings of the parent that a kept child cannot see.

    The task may take these ``seconds`` of processor time, and 0 stands for no limit.
    """

    task: Task
    seconds: float
    options: dict[str, Any]
    biases: dict[str, float]


class Outcome(NamedTuple):
    """The last message about a task: its result or its error, and the methods that it ran."""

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
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGIO, OUT_OF_TIME])
    fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
    if lifeline.poll():  # it was closed before
        os._exit(0)


def _fall_silent(nowhere: int) -> None:
    """Let this process print nothing, ignore Ctrl-C, and end on a crash with the crash's signal."""
    faulthandler.disable()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for number in (*_CRASHES, signal.SIGTERM, signal.SIGHUP, OUT_OF_TIME):
        signal.signal(number, signal.SIG_DFL)  # Sage would hide the cause
    os.dup2(nowhere, 1)  # Singular's procedures print remarks
    sys.unraisablehook = lambda _: None  # and Sage repeats their errors


def _release_files(own: set[int], nowhere: int) -> None:
    """
    Let go of the user's files and pipes, so that they close when the user closes them.

    Their numbers stay taken, since Python's objects for them are still alive in this process.
    """
    for descriptor in set(map(int, os.listdir("/dev/fd"))) - own:
        os.dup2(nowhere, descriptor)


def _carried_out(order: Order, parent: Connection) -> bytes:
    """Run the task of an order under the parent's settings, and return its pickled outcome."""
    vars(options).update(order.options, progress=False)
    switch.set_biases(order.biases)
    switch.ran.clear()
    function, arguments = order.task
    signal.setitimer(signal.ITIMER_PROF, order.seconds)
    try:
        return pickle.dumps(Outcome(function(*arguments, _Relay(parent)), None, switch.ran))
    except Exception as error:
        return pickle.dumps(Outcome(None, error, switch.ran))
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def serve(first: Order, orders: socket, parent: Connection, lifeline: Connection) -> None:
    """Carry out the first order, and then each one that arrives within a few idle seconds."""
    gc.freeze()  # a collection would copy every page of the parent's objects
    _end_with(lifeline)
    nowhere = os.open(os.devnull, os.O_RDWR)
    _fall_silent(nowhere)
    outcome = _carried_out(first, parent)
    _release_files({orders.fileno(), parent.fileno(), lifeline.fileno(), nowhere}, nowhere)
    parent.send_bytes(outcome)
    arrivals = select.poll()
    arrivals.register(orders, select.POLLIN)
    with orders.makefile("rb") as stream:
        while arrivals.poll(_MILLISECONDS * costs.ideals.IDLE_SECONDS):
            order = pickle.load(stream)
            parent.send(BEGUN)
            parent.send_bytes(_carried_out(order, parent))
