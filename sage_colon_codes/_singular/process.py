"""
Tasks in a forked process, which ends with its parent.

Singular's interpreter does not survive an interrupt, its options are global, and it ends the
process when memory runs out. A forked child can be killed, and takes all that with it. A fork takes
longer than a small task, so a child that has answered quickly is kept for the next small task.
"""

import os
import pickle
import signal
import socket
import warnings
from collections import deque
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from multiprocessing.connection import Pipe, wait
from threading import current_thread, main_thread
from time import monotonic
from typing import Any

from .._common import costs
from .._common.runtime import switch
from .._common.runtime.meter import Task
from .._common.runtime.progress import Progress
from .._common.runtime.refusals import limit, out_of_time
from .._common.runtime.signals import deferred
from .._common.runtime.threads import has_pari, thread_error
from .._limits import DEFAULT_STEPS, options
from .child import BEGUN, OUT_OF_TIME, Order, Outcome, serve

_NO_MEMORY = 14  # Singular's exit code for it
_NO_SIGPIPE = getattr(socket, "MSG_NOSIGNAL", 0)
_REFRESH = 0.05  # seconds after which the bar is drawn again
_SECONDS_PER_STEP = 1e-9
_FOR_EVER = 10**8  # seconds, which every system's timer can hold


class _Child:
    """The parent's handle on a forked process that carries out orders."""

    def __init__(self) -> None:
        self._pid = 0
        self._exit_code: int | None = None
        self._ends: list[Any] = []
        self.born = monotonic()
        #: When the present order was given, and whether the child has taken it up.
        self.since = self.born
        self.has_begun = True

    def start(self, order: Order) -> None:
        """Fork the child, which carries out this order at once. The order is not pickled."""
        # In a fork's hooks a signal would be lost, with locks left held.
        with deferred(), warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # it needs no other thread
            self.messages, to_parent = Pipe(duplex=False)
            lifeline, held = Pipe(duplex=False)
            self._orders, orders = socket.socketpair()
            self._ends = [self.messages, held, self._orders]
            with to_parent, lifeline, orders:
                self._orders.setblocking(True)
                orders.setblocking(True)
                self._pid = os.fork()
                if not self._pid:
                    try:
                        self.let_go()
                        serve(order, orders, to_parent, lifeline)
                    finally:
                        os._exit(0)

    def send(self, order: Order) -> bool:
        """Give a further order to a kept child, and return whether it could be sent."""
        self.since = monotonic()
        self.has_begun = False
        try:
            self._orders.sendall(pickle.dumps(order), _NO_SIGPIPE)
        except (OSError, pickle.PicklingError, TypeError, AttributeError, NotImplementedError):
            return False
        return True

    def receive(self, bar: Progress) -> Outcome | None:
        """
        Read one message. Return it if it is the outcome, and show it on the bar if it is progress.

        ``EOFError`` says that the child has ended.
        """
        try:
            sealed = self.messages.recv_bytes()
        except OSError:
            raise EOFError from None
        message = pickle.loads(sealed)
        if isinstance(message, Outcome):
            return message
        if message == BEGUN:
            self.has_begun = True
        else:
            name, *arguments = message
            getattr(bar, name)(*arguments)
        return None

    def is_worth_keeping(self) -> bool:
        """Return whether this child has answered quickly, and is too young to have leaked much."""
        now = monotonic()
        is_quick = now - self.since < costs.ideals.QUICK_SECONDS
        return is_quick and now - self.born < costs.ideals.LIFETIME_SECONDS

    def let_go(self) -> None:
        """Close this process's ends of the pipes to the child."""
        for end in self._ends:
            end.close()

    def _reap(self, flags: int) -> None:
        """Note the exit code, if the child has ended. An ignored SIGCHLD leaves no exit code."""
        try:
            pid, status = os.waitpid(self._pid, flags)
        except ChildProcessError:
            self._pid = 0
            return
        if pid:
            self._pid = 0
            self._exit_code = os.waitstatus_to_exitcode(status)

    def kill(self) -> None:
        """Kill the child if it still runs, without waiting for its end."""
        if self._pid:
            self._reap(os.WNOHANG)  # if it is gone, its number may be another process's by now
        if self._pid:
            with suppress(ProcessLookupError):
                os.kill(self._pid, signal.SIGKILL)

    def end(self) -> None:
        """End the child and wait for it, unless it is the one that is kept."""
        if self not in _kept:
            self.kill()
            self.let_go()
            if self._pid:
                self._reap(0)

    def failure(self, seconds: float) -> Exception:
        """Return the error of a child that was allowed these seconds and has left no answer."""
        if self._pid:
            self._reap(0)
        code = self._exit_code
        is_overdue = 0 < seconds < monotonic() - self.since
        if code == -OUT_OF_TIME or (code is None and is_overdue):
            return out_of_time("Singular", seconds, seconds / _SECONDS_PER_STEP)
        if code is None:
            return RuntimeError("Singular stopped, and an ignored SIGCHLD hides why")
        if code == _NO_MEMORY:
            return MemoryError("Singular stopped without an answer: it ran out of memory")
        if code == -signal.SIGKILL:
            return MemoryError("Singular was killed, most likely for lack of memory")
        if code == -signal.SIGSEGV and not has_pari():
            return thread_error("this call of Singular")
        cause = signal.Signals(-code).name if code < 0 else f"exit code {code}"
        return RuntimeError(f"Singular crashed with {cause}")


#: The child that waits for the main thread's next small task, if there is one.
_kept: list[_Child] = []


def end_kept_child() -> None:
    """End the kept child, so that the next task gets a fork of this process as it is now."""
    if _kept:
        _kept.pop().end()


def _forget_kept_child() -> None:
    """Leave the kept child to its parent. This runs in every fork of that parent."""
    if _kept:
        _kept.pop().let_go()


os.register_at_fork(after_in_child=_forget_kept_child)


def _allowed_seconds() -> float:
    """Return the processor time that the user's own ``max_steps`` allows a task, or else 0."""
    seconds = limit("max_steps") * _SECONDS_PER_STEP
    if options.max_steps is DEFAULT_STEPS or seconds > _FOR_EVER:
        return 0
    return seconds + costs.ideals.STARTING_SECONDS


def _begin(order: Order, is_small: bool, cleanup: ExitStack) -> _Child:
    """Give an order to the kept child if it is small, and otherwise to a new one."""
    if _kept and current_thread() is main_thread():
        cleanup.callback(_kept[0].end)
        child = _kept.pop()
        if is_small and child.send(order):
            return child
        child.kill()
    child = _Child()
    cleanup.callback(child.end)
    child.start(order)
    return child


def in_child(tasks: Sequence[Task], status: str, is_small: bool) -> Any:
    """
    Run a task in a child process, and return its result or raise its error.

    Several ``tasks`` are ways to one result. If none has answered after a short while, the next is
    started beside them, and the first answer ends all. Only tasks that are ``is_small`` when
    pickled go to a kept child.
    """
    seconds = _allowed_seconds()
    waiting = deque(Order(task, seconds, dict(vars(options)), switch.biases()) for task in tasks)
    working: dict[Any, tuple[_Child, Order]] = {}
    errors: list[Exception] = []
    next_start = 0.0
    with ExitStack() as cleanup, Progress("Singular") as bar:
        bar.status = status
        while waiting or working:
            if waiting and (not working or monotonic() > next_start):
                order = waiting.popleft()
                child = _begin(order, is_small, cleanup)
                working[child.messages] = child, order
                next_start = monotonic() + costs.ideals.HEAD_START_SECONDS
            bar.advance(0)
            for messages in wait(list(working), _REFRESH):
                child, order = working[messages]
                try:
                    outcome = child.receive(bar)
                except EOFError:
                    del working[messages]
                    if child.has_begun:
                        errors.append(child.failure(seconds))
                    else:  # the kept child had ended before the order reached it
                        waiting.appendleft(order)
                    continue
                if outcome is None:
                    continue
                del working[messages]
                switch.ran.update(outcome.ran)
                if outcome.error is not None:
                    errors.append(outcome.error)
                    continue
                if current_thread() is main_thread() and not _kept and child.is_worth_keeping():
                    _kept.append(child)
                return outcome.result
    raise errors[0]
