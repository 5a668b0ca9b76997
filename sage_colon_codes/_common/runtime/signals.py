"""
Ctrl-C and alarms, delivered where they do no harm.

Sage answers a signal by jumping out of compiled code. A jump out of ``malloc`` can hang or end
the process. Under a guard, signals wait for Python's next instruction.
"""

import os
import signal
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import wraps
from threading import current_thread, main_thread
from typing import Any, NoReturn, TypeVar, cast

from cysignals.pysignals import getossignal, setossignal
from cysignals.signals import AlarmInterrupt
from sage.rings.rational_field import QQ

from .. import costs
from ..types import Matrix
from .threads import naming_the_thread, require_arithmetic

_Method = TypeVar("_Method", bound=Callable[..., Any])
# Sage passes an alarm on through the handler of SIGINT, so that one is taken last.
_SIGNALS = (signal.SIGALRM, signal.SIGINT)


def _alarm(*_: object) -> NoReturn:
    """Raise Sage's ``AlarmInterrupt``, as the handler of an alarm."""
    raise AlarmInterrupt


def _handler_of(number: int) -> Any:
    """Return the handler to put back. An alarm's default would end the process, even meanwhile."""
    handler = signal.getsignal(number)
    return _alarm if number == signal.SIGALRM and handler is signal.SIG_DFL else handler


class _Guard:
    """
    A signal handler that passes each signal to the handler it replaced: at once or, if ``held``, on
    exit.
    """

    def __init__(self, held: bool) -> None:
        self._held = held
        self._process = os.getpid()
        self._received = 0
        self._expected: tuple[type[BaseException], ...] = ()
        self._saved = [(n, _handler_of(n), getossignal(n)) for n in _SIGNALS]

    def __enter__(self) -> None:
        try:
            for number in _SIGNALS:
                signal.signal(number, self)
        except BaseException:  # a signal from just before
            self.remove()
            raise

    def remove(self) -> None:
        """Put back Python's handlers, and under them Sage's compiled ones."""
        for number, handler, compiled in reversed(self._saved):
            try:
                signal.signal(number, handler)
            finally:
                setossignal(number, compiled)

    def __call__(self, number: int, _: object) -> None:
        if self._held and os.getpid() == self._process:  # a forked worker never leaves the guard
            self._received = number
            return
        self.remove()
        try:
            signal.raise_signal(number)
        except BaseException as interrupt:
            # Only its class is kept: while an interrupt lives, Sage collects garbage all the time.
            self._received = number
            self._expected = (type(interrupt),)
            raise

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        self.remove()
        if self._received and not isinstance(error, self._expected):
            # It was held, or NumPy or Sage dropped it or made another error of it.
            signal.raise_signal(self._received)


@contextmanager
def _lifted(current: _Guard) -> Iterator[None]:
    """
    Remove a guard inside a ``with`` block. After an error the guard is not put back, since it is
    about to end.
    """
    current.remove()
    yield
    current.__enter__()


def _growth_of_entries(matrix: Matrix) -> float:
    """Estimate how many times the size of its entries slows the elimination of a matrix."""
    field = matrix.base_ring()
    height, width = matrix.dimensions()
    if field.is_finite():
        return costs.fields.growth_with_bits(int(field.order()).bit_length())
    rank = min(height, width)
    if field is QQ:  # an entry of the echelon form is a quotient of minors
        row_bits = matrix.height().nbits() * (1 if matrix.denominator() == 1 else rank)
        return costs.fields.growth_with_bits(rank * row_bits // costs.fields.QUICK_RANK)
    places = range(0, height * width, height * width // costs.fields.SAMPLED_ENTRIES + 1)
    longest = max(len(repr(matrix[divmod(place, width)])) for place in places)
    degree = field.absolute_degree() if hasattr(field, "absolute_degree") else 1
    return costs.fields.growth_in_other_fields(rank, longest, int(degree))


def is_small(matrix: Matrix) -> bool:
    """Return whether Sage's linear algebra on this matrix is so quick that a signal can wait."""
    field = matrix.base_ring()
    short, long = sorted(matrix.dimensions())
    if field is QQ:
        most = costs.fields.QUICK_NUMBERS
    elif not field.is_finite():
        most = costs.fields.QUICK_OTHER
    elif field.order() == 2:
        most = costs.fields.QUICK_BINARY
    else:
        most = costs.fields.QUICK_NUMBERS // field.degree()
    operations = short * short * long
    if not operations or operations > most:
        return not operations
    return bool(operations * _growth_of_entries(matrix) <= most)


def guard(on: bool) -> AbstractContextManager[None]:
    """
    Return a context in which signals wait for Python's next instruction or, if ``on`` is false, do
    not.

    A guard is lifted around a compiled call that may be long. In a worker thread, the context
    explains a crash of PARI.
    """
    if current_thread() is not main_thread():  # which gets no signals
        return naming_the_thread()
    current = signal.getsignal(signal.SIGINT)
    if on == isinstance(current, _Guard):
        return nullcontext()
    return _lifted(current) if isinstance(current, _Guard) else _Guard(held=False)


def guarded(method: _Method) -> _Method:
    """
    Decorate a method so that it runs under a guard, if its object's ``_is_small`` allows that.
    """

    @wraps(method)
    def run(self: Any, *args: Any, **kwargs: Any) -> Any:
        """Call the method under the guard."""
        if current_thread() is not main_thread() and hasattr(self, "base_ring"):
            require_arithmetic(self.base_ring())
        with guard(self._is_small):
            return method(self, *args, **kwargs)

    return cast(_Method, run)


def deferred() -> AbstractContextManager[None]:
    """Hold signals back to the end of a short step that must not be cut."""
    return _Guard(held=True) if current_thread() is main_thread() else nullcontext()
