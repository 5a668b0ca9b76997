"""Calls of Singular: in a process of its own, on a copy of the ring, with known options."""

from collections.abc import Callable
from functools import cache, wraps
from typing import Any, TypeVar, cast

from sage.libs.singular.function import lib, singular_function
from sage.libs.singular.option import opt, opt_verb
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal

from .._common.forms.forms import Products
from .._common.runtime.meter import Meter
from .._common.types import Ideal, Polynomial, Ring, Scalar
from .fields import Map, copy_for, require_field, ring_over, runs_over
from .process import in_child

_Result = TypeVar("_Result")
_kernel_command = cache(singular_function)


class _Terms(dict[tuple[int, ...], Scalar]):
    """A polynomial by its terms and without its ring, as the child process sends it."""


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


def in_session(task: Callable[[Meter], _Result], status: str) -> _Result:
    """Run a task in a child, under options that make every Groebner basis whole and reduced."""

    def with_options(meter: Meter) -> _Result:
        """Set Singular's options, and run the task."""
        opt.reset_default()
        opt["deg_bound"] = opt["mult_bound"] = 0
        opt["red_sb"] = opt["red_tail"] = opt_verb["not_warn_sb"] = True
        return task(meter)

    return in_child(with_options, status)


def factorization(f: Polynomial) -> list[tuple[Polynomial, int]]:
    """Return the irreducible factors with their multiplicities, as Sage's ``factor`` lists them."""
    if f.is_constant():
        raise ValueError(f"{f} is not a product of linear forms")
    try:
        return in_session(lambda _: list(f.factor()), "factoring")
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


def _polynomial(ring: Ring, terms: dict[Any, Scalar], scalar: Map | None) -> Polynomial:
    """Return the polynomial with these terms, whose coefficients go through any map."""
    return ring({e: scalar(c) for e, c in terms.items()} if scalar else dict(terms))


def _without_ring(f: Polynomial) -> _Terms:
    """Return the terms of a polynomial, to be sent to the parent process."""
    return _Terms({tuple(exponents): c for exponents, c in f.dict().items()})


def _scalars(ideal: Ideal | Products) -> list[Scalar]:
    """Return the coefficients that Singular's field must hold for this ideal."""
    if isinstance(ideal, Products):
        return list(ideal.coefficients.list())
    return [c for f in ideal.gens() for c in f.coefficients()]


def isolated(function: Callable[..., _Result]) -> Callable[..., _Result]:
    """
    Make a function of Singular's ideals into one that takes the user's ring first.

    Each ideal and each list of products among the arguments becomes an ideal of Singular's
    ring, and each polynomial in the result comes back in the user's.
    """

    @wraps(function)
    def run(ring: Ring, *arguments: Any) -> _Result:
        """
        Copy the arguments into Singular's ring, call the function in a child, and copy the result
        back.
        """
        require_field(ring.base_ring(), runs_over)
        given: list[Any] = []
        _mapped(arguments, (Products, MPolynomialIdeal), given.append)
        copy = copy_for(ring.base_ring(), lambda: [c for ideal in given for c in _scalars(ideal)])
        own = ring_over(copy.field, ring.ngens())

        def copied(ideal: Ideal | Products) -> Ideal:
            """Return an ideal, or a list of products, as an ideal of Singular's ring."""
            if isinstance(ideal, Products):
                products = Products(copy.of_matrix(ideal.coefficients), ideal.factors)
                return own.ideal(products.expand(own))
            return own.ideal([_polynomial(own, f.dict(), copy.there) for f in ideal.gens()])

        def in_users_ring(terms: _Terms) -> Polynomial:
            """Return the polynomial of the user's ring that has these terms."""
            return _polynomial(ring, terms, copy.back)

        def task(_: Meter) -> Any:
            """Call the function, and take the ring off each polynomial in its result."""
            return _mapped(function(*ideals), MPolynomial, _without_ring)

        ideals = _mapped(arguments, (Products, MPolynomialIdeal), copied)
        status = function.__name__.strip("_").replace("_", " ")
        return cast(_Result, _mapped(in_session(task, status), _Terms, in_users_ring))

    return run
