"""
Calls of Singular: in a process of its own, on a copy of the ring, with known options.

Singular's interpreter does not survive an interrupt, its options are global, and it ends the
process when memory runs out. A forked child can be killed, and takes all that with it.

Its library procedures paste names into commands, and give wrong answers if one of their own
variables has such a name. So the variables and the field's generators are all renamed.
"""

import ctypes
import faulthandler
import fcntl
import gc
import os
import pickle
import re
import signal
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import cache, lru_cache, partial, reduce, wraps
from math import prod
from multiprocessing.connection import Connection, Pipe
from operator import truediv
from typing import Any, TypeVar, cast

from sage.libs.singular.function import lib, singular_function
from sage.libs.singular.option import opt, opt_verb
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal
from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from .._forms.forms import Products
from .._support.fields import is_algebraic_closure
from .._support.progress import Progress
from .._support.signals import deferred
from .._support.types import Field, Ideal, Polynomial, Ring, Scalar

Map = Callable[[Scalar], Scalar]


def _names(kind: str, count: int) -> list[str]:
    return [f"scc{kind}{i}" for i in range(count)]


def _residue_in(field: Field, x: Scalar) -> Scalar:
    return field(x.polynomial())


def _quotient_in(field: Field, x: Scalar) -> Scalar:
    return field(x.numerator()(*field.gens())) / x.denominator()(*field.gens())


@lru_cache(32)
def _renamed(field: Field) -> tuple[Field, Map, Map] | None:
    """Return a copy of the field, with the maps there and back. A prime field needs none."""
    there: Map
    back: Map
    if isinstance(field, FiniteField) and field.degree() > 1:
        copy = GF(field.order(), _names("a", 1)[0], modulus=field.modulus())
        there, back = (lru_cache(2**16)(partial(_residue_in, K)) for K in (copy, field))
        return copy, there, back
    if isinstance(field, NumberField) and field is not QQ:
        copy = field.absolute_field(_names("a", 1)[0])
        return copy, copy.structure()[1], copy.structure()[0]
    if isinstance(field, FractionField_generic):
        names = _names("a", field.ngens())
        copy = PolynomialRing(field.base_ring(), names).fraction_field()
        there, back = (partial(_quotient_in, K) for K in (copy, field))
        return copy, there, back
    return None


def copy_of(ring: Ring, scalars: Callable[[], list[Scalar]]) -> tuple[Ring, Map | None, Map | None]:
    """Return Singular's ring with the maps of the scalars, or ``None`` where they stay."""
    field = ring.base_ring()
    copy, there, back = _renamed(field) or (field, None, None)
    if is_algebraic_closure(field):
        from sage.rings.qqbar import number_field_elements_from_algebraics

        given = list(set(scalars()))
        named, images, embed = number_field_elements_from_algebraics(given, same_field=True)
        copy, rename, undo = _renamed(named) or (named, named, named)
        there = dict(zip(given, map(rename, images), strict=True)).__getitem__
        back = partial(lambda x: embed(undo(x)))
    return PolynomialRing(copy, ring.ngens(), _names("x", ring.ngens())), there, back


def runs_over(field: Field) -> bool:
    """Say whether Singular can find Groebner bases over this field."""
    if is_algebraic_closure(field):
        return True
    copy = (_renamed(field) or [field])[0]
    return field.characteristic() < (2**31 if copy is field else 2**29) and isinstance(
        PolynomialRing(copy, _names("x", 2)), MPolynomialRing_libsingular
    )


def takes(field: Field) -> bool:
    """Say whether it can also factor there, and so can answer every question."""
    return field.characteristic() < 2**29 and not is_algebraic_closure(field) and runs_over(field)


def require_field(field: Field, suits: Callable[[Field], bool] = takes) -> None:
    if not suits(field):
        raise ValueError(
            f"Singular cannot compute over {field}: it takes QQ, number fields and finite "
            'fields of characteristic below 2^29; algorithm="flats" takes every exact field'
        )


_Result = TypeVar("_Result")
_TERM = re.compile(r"([+-]?(?:\([^()]*\)|[\d/])*)\*?((?:scc.\d+(?:\^\d+)?\*?)*)")
_NO_MEMORY = 14  # Singular's exit code for it
_CRASHES = (signal.SIGSEGV, signal.SIGBUS, signal.SIGILL, signal.SIGFPE, signal.SIGABRT)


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


def _child(task: Callable[[], object], answer: Connection) -> None:
    gc.freeze()  # a collection would copy every page of the parent's objects
    faulthandler.disable()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for number in (*_CRASHES, signal.SIGTERM, signal.SIGHUP):  # Sage would hide the cause
        signal.signal(number, signal.SIG_DFL)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # Singular's procedures print remarks
    sys.unraisablehook = lambda _: None  # and Sage repeats their errors
    try:
        outcome = pickle.dumps((task(), None))
    except Exception as error:
        outcome = pickle.dumps((None, error))
    answer.send_bytes(outcome)


def _reap(pid: int) -> int | None:
    """Wait for the child to end. Under an ignored SIGCHLD the system keeps no exit code."""
    with suppress(ChildProcessError):
        return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
    return None


def _failure(code: int | None) -> Exception:
    advice = 'try algorithm="flats"'
    if code is None:
        return RuntimeError(f"Singular stopped, and an ignored SIGCHLD hides why; {advice}")
    if code in (_NO_MEMORY, -signal.SIGKILL):
        cause = "ran out of memory" if code > 0 else "was killed, most likely for lack of memory"
        return MemoryError(f"Singular stopped without an answer: it {cause}; {advice}")
    cause = signal.Signals(-code).name if code < 0 else f"exit code {code}"
    return RuntimeError(f"Singular crashed with {cause}; {advice}")


def in_child(task: Callable[[], _Result], status: str) -> _Result:
    (receiver, answer), (lifeline, held) = Pipe(duplex=False), Pipe(duplex=False)
    pid, outcome = 0, None
    with receiver, answer, lifeline, held, Progress("Singular") as bar:
        try:
            # In a fork's hooks a signal would be lost, with locks left held.
            with deferred(), warnings.catch_warnings():
                warnings.simplefilter("ignore", DeprecationWarning)  # it needs no other thread
                pid = os.fork()
                if not pid:
                    try:
                        held.close()
                        _end_with(lifeline)
                        _child(task, answer)
                    finally:
                        os._exit(0)
            answer.close()
            bar.status = status
            while not receiver.poll(0.25):
                bar.advance(0)
            with suppress(EOFError, OSError):
                outcome = receiver.recv_bytes()
        except BaseException:
            if pid:
                with suppress(ProcessLookupError):
                    os.kill(pid, signal.SIGKILL)
            raise
        finally:
            code = _reap(pid) if pid else None
    if outcome is None:
        raise _failure(code)
    result, error = pickle.loads(outcome)
    if error is not None:
        raise error
    return cast(_Result, result)


class _Terms(dict[tuple[int, ...], Scalar]):
    """A polynomial on its way from the child, without a ring."""


def call(name: str, *arguments: Any, ring: Ring = None) -> Any:
    return singular_function(name)(*arguments, ring=ring)


def call_library(name: str, ideal: Ideal) -> Any:
    """
    Call a procedure of ``primdec.lib``, which needs Singular's interpreter.

    An interrupt in the user's process leaves that inside a procedure. An error often ends this.
    """
    for last in (False, True):
        try:
            lib("primdec.lib")
            return call(name, ideal)
        except (RuntimeError, NameError) as error:
            if last:
                raise RuntimeError(
                    f"Singular's {name} failed: {error}\nIf an earlier interrupt has cut one of "
                    'Sage\'s own ideal methods short, restart Sage; "flats" is not affected'
                ) from None


def reader(ring: Ring) -> Callable[[str], Polynomial]:
    """Return what reads a polynomial of Singular's ring as Singular prints it."""
    field = ring.base_ring()

    def terms(text: str) -> list[tuple[str, str]]:
        parts = _TERM.split(text)
        if any(parts[::3]):
            raise ArithmeticError(f"Singular printed {text[:40]!r}, which is not understood")
        return list(filter(any, zip(parts[1::3], parts[2::3], strict=True)))

    @cache
    def exponents(text: str, count: int) -> tuple[int, ...]:
        powers = {int(i): int(e or 1) for i, e in re.findall(r"scc.(\d+)\^?(\d*)", text)}
        return tuple(powers.get(i, 0) for i in range(count))

    @cache
    def monomial(text: str) -> Scalar:
        return prod(map(pow, field.gens(), exponents(text, field.ngens())))

    @cache
    def scalar(text: str) -> Scalar:
        """It is a quotient of integers, or of polynomials in the field's generators."""
        parts = [
            sum(scalar(c) * monomial(m) for c, m in terms(inner)) if inner else field(ZZ(digits))
            for inner, digits in re.findall(r"\(([^()]*)\)|(\d+)", text)
        ]
        value = reduce(truediv, parts) if parts else field.one()
        return -value if text.startswith("-") else value

    def read(text: str) -> Polynomial:
        return ring({exponents(m, ring.ngens()): scalar(c) for c, m in terms(text)})

    return read


def _mapped(value: Any, kinds: type | tuple[type, ...], convert: Callable[[Any], Any]) -> Any:
    """Convert the values of these kinds inside nested lists, tuples and dictionaries."""
    if isinstance(value, kinds):
        return convert(value)
    if isinstance(value, dict):
        return {key: _mapped(item, kinds, convert) for key, item in value.items()}
    if isinstance(value, list | tuple):
        items = [_mapped(item, kinds, convert) for item in value]
        return items if isinstance(value, list) else tuple(items)
    return value


def _polynomial(ring: Ring, terms: dict[Any, Scalar], scalar: Map | None) -> Polynomial:
    return ring({e: scalar(c) for e, c in terms.items()} if scalar else dict(terms))


def isolated(function: Callable[..., _Result]) -> Callable[..., _Result]:
    """
    Make a function of Singular's ideals into one that takes the user's ring first.

    Each ideal and each list of products among the arguments becomes an ideal of Singular's
    ring, and each polynomial in the result comes back in the user's.
    """

    @wraps(function)
    def run(ring: Ring, *arguments: Any) -> _Result:
        require_field(ring.base_ring(), runs_over)
        given: list[Any] = []
        _mapped(arguments, (Products, MPolynomialIdeal), given.append)
        copy, there, back = copy_of(ring, lambda: [c for ideal in given for c in _scalars(ideal)])

        def copied(ideal: Ideal | Products) -> Ideal:
            if not isinstance(ideal, Products):
                return copy.ideal([_polynomial(copy, f.dict(), there) for f in ideal.gens()])
            if there:
                forms = ideal.coefficients
                forms = matrix(
                    copy.base_ring(), *forms.dimensions(), list(map(there, forms.list()))
                )
                ideal = ideal._replace(coefficients=forms)
            return copy.ideal(ideal.expand(copy))

        def task() -> Any:
            opt.reset_default()
            opt["deg_bound"] = opt["mult_bound"] = 0
            opt["red_sb"] = opt["red_tail"] = opt_verb["not_warn_sb"] = True
            result = function(*ideals)
            return _mapped(
                result, MPolynomial, lambda f: _Terms({tuple(e): c for e, c in f.dict().items()})
            )

        ideals = _mapped(arguments, (Products, MPolynomialIdeal), copied)
        result = in_child(task, function.__name__.replace("_", " "))
        return cast(_Result, _mapped(result, _Terms, lambda terms: _polynomial(ring, terms, back)))

    return run


def _scalars(ideal: Ideal | Products) -> list[Scalar]:
    if isinstance(ideal, Products):
        return list(ideal.coefficients.list())
    return [c for f in ideal.gens() for c in f.coefficients()]
