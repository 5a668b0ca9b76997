"""Calls of Singular: in a process of its own, on a copy of the ring, with known options."""

from collections.abc import Callable, Sequence
from functools import cache, wraps
from math import inf, prod
from typing import Any, NamedTuple, TypeVar, cast

from sage.libs.singular.function import lib, singular_function
from sage.libs.singular.option import opt, opt_verb
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal

from .._common import costs
from .._common.forms.forms import Products
from .._common.runtime.meter import Meter, Task
from .._common.types import Field, Ideal, Polynomial, Ring, Scalar
from .fields import Map, copy_for, require_field, ring_over, runs_over
from .process import in_child

_Result = TypeVar("_Result")
_kernel_command = cache(singular_function)
_LISTS_PER_SCALAR = 10  # lists of factors that are pickled in the time of one scalar


class _Terms(dict[tuple[int, ...], Scalar]):
    """A polynomial by its terms and without its ring, as the child process sends it."""


class _Generators(NamedTuple):
    """An ideal by the terms of its generators and without its ring, as the parent sends it."""

    terms: list[dict[Any, Scalar]]


def call(name: str, *arguments: Any, ring: Ring = None) -> Any:
    """Call a command of Singular's kernel, which needs no interpreter."""
    return _kernel_command(name)(*arguments, ring=ring)


def call_library(name: str, ideal: Ideal) -> Any:
    """
    Call a procedure of ``primdec.lib``, which needs Singular's interpreter.

    An interrupt in the user's process leaves that inside a procedure. An error often ends this, so
    the call is tried twice.
    """
    for is_last in (False, True):
        try:
            lib("primdec.lib")
            return singular_function(name)(ideal)
        except (RuntimeError, NameError) as error:
            if is_last:
                raise RuntimeError(
                    f"Singular's {name} failed: {error}\nIf an earlier interrupt has cut one of "
                    'Sage\'s own ideal methods short, restart Sage; "flats" is not affected'
                ) from None


def _under_known_options(function: Callable[..., Any], arguments: Any, meter: Meter) -> Any:
    """Call a function under options that make every Groebner basis whole and reduced."""
    opt.reset_default()
    opt["deg_bound"] = opt["mult_bound"] = 0
    opt["red_sb"] = opt["red_tail"] = opt_verb["not_warn_sb"] = True
    return function(*arguments, meter=meter)


def in_session(tasks: Sequence[Task], status: str, scalars: float) -> Any:
    """
    Return the result of the first of these tasks to end, each of which runs in a child process.

    A task's function takes a ``meter`` too. Its arguments hold this many ``scalars``.
    """
    is_small = scalars <= costs.ideals.SCALARS_TO_SEND
    return in_child([(_under_known_options, task) for task in tasks], status, is_small)


def _factors(f: Polynomial, meter: Meter) -> list[tuple[Polynomial, int]]:
    """Factor a polynomial in the child process."""
    return list(f.factor())


def factorization(f: Polynomial) -> list[tuple[Polynomial, int]]:
    """Return the irreducible factors with their multiplicities, as Sage's ``factor`` lists them."""
    if f.is_constant():
        raise ValueError(f"{f} is not a product of linear forms")
    try:  # the user's own ring is never pickled
        return list(in_session([(_factors, (f,))], "factoring", scalars=inf))
    except NotImplementedError:
        raise ValueError(
            f"Sage cannot factor a polynomial over {f.base_ring()}; give its linear factors"
        ) from None


def _mapped(value: Any, kinds: type | tuple[type, ...], convert: Callable[[Any], Any]) -> Any:
    """Convert the values of these kinds inside nested lists, tuples and dictionaries."""
    if isinstance(value, kinds):
        return convert(value)
    if isinstance(value, dict):
        return {key: _mapped(item, kinds, convert) for key, item in value.items()}
    if isinstance(value, list):
        return [_mapped(item, kinds, convert) for item in value]
    if isinstance(value, tuple):
        make = getattr(value, "_make", tuple)  # a named tuple keeps its names
        return make(_mapped(item, kinds, convert) for item in value)
    return value


def _converted(terms: dict[Any, Scalar], scalar: Map | None) -> dict[Any, Scalar]:
    """Return the terms of a polynomial, with their coefficients taken through any map."""
    return {exponents: scalar(c) for exponents, c in terms.items()} if scalar else dict(terms)


def _without_ring(f: Polynomial) -> _Terms:
    """Return the terms of a polynomial, to be sent to the parent process."""
    return _Terms({tuple(exponents): c for exponents, c in f.dict().items()})


def _scalars(ideal: Ideal | Products) -> list[Scalar]:
    """Return the coefficients that Singular's field must hold for this ideal."""
    if isinstance(ideal, Products):
        return list(ideal.coefficients.list())
    return [c for f in ideal.gens() for c in f.coefficients()]


def _size(ideal: Ideal | Products) -> int:
    """Return the number of scalars that stand for an ideal when it is sent to the child."""
    if isinstance(ideal, Products):
        lists = len(ideal.factors) // _LISTS_PER_SCALAR
        return int(prod(ideal.coefficients.dimensions()) + lists)
    return sum(f.number_of_terms() for f in ideal.gens())


def _call_in_own_ring(
    procedure: Any, field: Field, variables: int, arguments: tuple[Any, ...], meter: Meter
) -> Any:
    """In the child, make Singular's ideals, call a procedure, and take the ring off its result."""
    ring = ring_over(field, variables)

    def ideal_of(sent: _Generators | Products) -> Ideal:
        """Return the ideal of Singular's ring that has these generators."""
        if isinstance(sent, Products):
            return ring.ideal(sent.expand(ring))
        return ring.ideal(list(map(ring, sent.terms)))

    ideals = _mapped(arguments, (Products, _Generators), ideal_of)
    return _mapped(procedure.__wrapped__(*ideals), MPolynomial, _without_ring)


def first_result(
    procedures: Sequence[Callable[..., _Result]], ring: Ring, *arguments: Any
) -> _Result:
    """
    Return the result of whichever of these ``isolated`` procedures ends first. All must agree.

    Each ideal and each list of products among the arguments becomes an ideal of Singular's
    ring, and each polynomial in the result comes back in the user's.
    """
    require_field(ring.base_ring(), runs_over)
    given: list[Any] = []
    _mapped(arguments, (Products, MPolynomialIdeal), given.append)
    copy = copy_for(ring.base_ring(), lambda: [c for ideal in given for c in _scalars(ideal)])

    def copied(ideal: Ideal | Products) -> _Generators | Products:
        """Return an ideal, or a list of products, over Singular's copy of the field."""
        if isinstance(ideal, Products):
            return Products(copy.of_matrix(ideal.coefficients), ideal.factors)
        return _Generators([_converted(f.dict(), copy.there) for f in ideal.gens()])

    sent = _mapped(arguments, (Products, MPolynomialIdeal), copied)
    tasks = [(_call_in_own_ring, (way, copy.field, ring.ngens(), sent)) for way in procedures]
    status = procedures[0].__name__.strip("_").replace("_", " ")
    result = in_session(tasks, status, sum(map(_size, given)))
    return cast(_Result, _mapped(result, _Terms, lambda terms: ring(_converted(terms, copy.back))))


def isolated(function: Callable[..., _Result]) -> Callable[..., _Result]:
    """Make a function of Singular's ideals into a procedure that takes the user's ring first."""

    @wraps(function)
    def procedure(ring: Ring, *arguments: Any) -> _Result:
        """Call the function in a child process, on copies of the arguments in Singular's ring."""
        return first_result([procedure], ring, *arguments)

    return procedure
