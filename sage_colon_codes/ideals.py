"""Intersections of powers of linear primes, which are compared by their components."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

from sage.rings.integer import Integer
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal
from sage.structure.richcmp import op_EQ, op_GE, op_GT, op_LE, op_LT, richcmp_method

from ._common.forms.linear import Prime, coefficients_of, is_linear, linear_forms
from ._common.inputs.arguments import natural, route
from ._common.printing import counted
from ._common.runtime.signals import guarded
from ._common.types import Ideal, Polynomial, Ring
from ._flats.ideals.operations import FlatsIdeal
from ._flats.ideals.stars import Star
from ._graded import GradedIdeal, as_plain
from ._homogeneous import latex_generators
from ._routes import Representations
from ._singular.fields import sage_reduces_over
from ._singular.ideals import SingularIdeal
from ._upgrade import from_saved, to_save, upgraded
from .errors import TooLargeError

_MOST_SHOWN = 30  # the exponents times the variables, up to which the generators are printed


@richcmp_method
class PrimePowerIntersection(GradedIdeal):
    r"""
    An intersection of powers of ideals of linear forms: the ideal of a union of fat flats.

    Every :class:`ProductIdeal` is one, and so are its quotients, saturations, radical and
    symbolic powers. It is a Sage ideal. ``gens()`` gives minimal generators and builds them
    on first use; ``f in I``, comparisons and the methods below work from the components.

    Those methods take ``algorithm``. ``"flats"`` is the default and takes every exact field.
    ``"singular"`` computes from the generators alone, and is the default of the ideals that it
    has returned. Betti numbers come from Singular, except those of a :class:`ProductIdeal`, of
    one power of a prime, and of points.

    INPUT:

    - ``components`` -- a non-empty list of ideals of linear forms, or of :class:`PrimePower`

    EXAMPLES::

        sage: from sage_colon_codes import PrimePower, PrimePowerIntersection
        sage: R.<x, y, z> = QQ[]
        sage: I = PrimePowerIntersection([PrimePower(R.ideal(x, y), 2), R.ideal(y, z)])
        sage: I.height(), I.degree(), x * y in I, x^2 in I
        (2, 4, True, False)
        sage: I.gens(), I <= R.ideal(x, y)
        ([x^2*z, x*y, y^2], True)
    """

    def __init__(self, components: Iterable[Ideal]) -> None:
        powers = [q if isinstance(q, PrimePower) else PrimePower(q, 1) for q in components]
        if len({q.ring() for q in powers}) != 1:
            raise ValueError(
                "the components must lie in one polynomial ring, and there must be some"
            )
        self._begin(powers[0].ring())
        found = FlatsIdeal.of_powers(self.ring(), [(q._forms, q._exponent) for q in powers])
        self._representations = self._representations_of(found)

    def __reduce__(self) -> tuple[Any, ...]:
        if self._representations.back_end == "singular" or self.is_one():
            return _generated, (
                self.ring(),
                to_save(self._representations.chosen(None).generators()),
            )
        flats = self._representations.flats
        if star := flats.star:  # its primes alone would not show the forms
            forms = to_save(linear_forms(self.ring(), star.forms))
            return _saved_star, (self.ring(), forms, star.c, star.m, flats.bound)
        return _Intersection, ([self._of_prime(*power) for power in flats.powers()], flats.bound)

    def _description(self) -> tuple[str, str] | None:
        """
        Return text and LaTeX that count the components, or ``None`` if the generators are few
        enough to print.
        """
        if self._representations.back_end == "singular":
            return None
        exponents = self._representations.flats.components.exponents
        if len(exponents) == 1:
            return self._of_prime(*self._representations.flats.powers()[0])._description()
        if exponents.sum() * self.ring().ngens() <= _MOST_SHOWN:
            return None
        tex = rf"\bigcap_{{i=1}}^{{{len(exponents)}}} \mathfrak{{p}}_i^{{e_i}}"
        return f"Intersection of {counted(len(exponents), 'power')} of linear primes in", tex

    # Comparisons

    def _least_ngens(self) -> int:
        """Return a number of generators that no generating set can fall below."""
        return 0

    def _is_quicker_to_reduce(self, other: Ideal) -> bool:
        """
        Return whether Sage's reduction is the quicker way to see if ``other`` lies in this ideal.
        """
        return False

    def _includes(self, other: Ideal) -> bool:
        """Return whether ``other``, an ideal of the same ring, lies in this ideal."""
        if self._representations.back_end == "flats" and not self._is_quicker_to_reduce(other):
            flats = self._representations.flats
            with suppress(TooLargeError):  # the generators may be few, though the work here is not
                return flats.includes(self._second(other, flats))
        return bool(as_plain(other) <= self._plain)

    def _lies_in(self, other: Ideal, includes_it: bool = False) -> bool:
        """
        Return whether this ideal lies in ``other``. ``includes_it`` says that the converse is
        known.
        """
        if isinstance(other, PrimePowerIntersection):
            return other._includes(self)
        if known := FlatsIdeal.recognized(self.ring(), other.gens()):
            return bool(self._of(known)._includes(self))
        if includes_it and other.ngens() < self._least_ngens():
            return False
        return bool(self._plain <= as_plain(other))

    def _equals(self, other: Ideal) -> bool:
        """Return whether ``other``, an ideal of the same ring, equals this ideal."""
        return self._includes(other) and self._lies_in(other, includes_it=True)

    @guarded
    def __richcmp__(self, other: object, op: int) -> Any:
        if not isinstance(other, MPolynomialIdeal):
            return NotImplemented
        if other.ring() is not self.ring():
            return self._plain.__richcmp__(as_plain(other), op)
        if self is other:
            return op in (op_EQ, op_GE, op_LE)
        if isinstance(other, GradedIdeal) and not other._representations.has_components:
            other = other._as_found
        if op == op_LE:
            return self._lies_in(other)
        if op == op_GE:
            return self._includes(other)
        if op == op_LT:
            return not self._includes(other) and self._lies_in(other)
        if op == op_GT:
            return self._includes(other) and not self._lies_in(other, includes_it=True)
        return self._equals(other) == (op == op_EQ)

    __hash__ = GradedIdeal.__hash__

    @guarded
    def _contains_(self, f: Polynomial) -> bool:
        """Return whether a polynomial lies in every component of this ideal."""
        return self._includes(MPolynomialIdeal(self.ring(), [f], coerce=False))


class PrimePower(PrimePowerIntersection):
    r"""
    A power of an ideal of linear forms, as in a primary decomposition.

    It is a :class:`PrimePowerIntersection` with one component.

    INPUT:

    - ``prime`` -- an ideal that is generated by linear forms
    - ``exponent`` -- a positive integer

    EXAMPLES::

        sage: from sage_colon_codes import PrimePower
        sage: R.<x, y, z> = QQ[]
        sage: Q = PrimePower(R.ideal(x, y), 2); Q
        Ideal (x, y)^2 of Multivariate Polynomial Ring in x, y, z over Rational Field
        sage: Q.gens()
        [x^2, x*y, y^2]
    """

    def __init__(self, prime: Ideal, exponent: int) -> None:
        if not isinstance(prime, MPolynomialIdeal) or not is_linear(prime.gens()):
            raise ValueError(f"{prime} is not generated by linear forms")
        prime = upgraded(prime)
        self._begin(prime.ring())
        self._forms: Prime = tuple(prime.gens())
        self._exponent = natural(exponent, "the exponent", least=1)
        self._is_echelon = False

    @staticmethod
    def _of_echelon_forms(ring: Ring, forms: Prime, exponent: int) -> "PrimePower":
        """
        Return a power of the prime of forms in echelon form, without the checks of the constructor.
        """
        power = PrimePower.__new__(PrimePower)
        power._begin(ring)
        if exponent == 1:
            power._generators = forms or (ring.zero(),)
        power._forms = forms
        power._exponent = exponent
        power._is_echelon = True
        return power

    @cached_property
    def _representations(self) -> Representations:  # type: ignore[override]
        """
        This power on both routes. It is made on first use, since a decomposition has many
        components.
        """
        return self._representations_of(
            FlatsIdeal.of_powers(self.ring(), [(self._forms, self._exponent)])
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return _saved_power, (self.ring(), to_save(self._forms), self._exponent)

    def _description(self) -> tuple[str, str] | None:
        """
        Return text and LaTeX for the prime and the exponent, or ``None`` for the prime itself.
        """
        if self._exponent == 1:
            return None
        text = f"Ideal ({', '.join(map(str, self._forms))})^{self._exponent} of"
        return text, f"{latex_generators(self._forms)}^{{{self._exponent}}}"

    def _with_exponent(self, exponent: int) -> "PrimePower":
        """Return the power of this ideal's prime that has another exponent."""
        if self._is_echelon:
            return self._of_echelon_forms(self.ring(), self._forms, exponent)
        return PrimePower(self.ring().ideal(list(self._forms)), exponent)

    def __pow__(self, m: int) -> Ideal:
        m = natural(m, "the exponent")
        return self._with_exponent(m * self._exponent) if m else super().__pow__(0)

    def _includes(self, other: Ideal) -> bool:
        """
        Return whether ``other`` lies in this power. Explicit generators are reduced modulo a prime
        by Sage.
        """
        has_generators = not isinstance(other, GradedIdeal) or "_generators" in vars(other)
        if self._exponent == 1 and has_generators and sage_reduces_over(self.base_ring()):
            return not any(map(self._plain.reduce, other.gens()))
        return super()._includes(other)

    def _equals(self, other: Ideal) -> bool:
        """
        Return whether ``other`` equals this power. Two powers are compared by echelon forms and
        exponents.
        """
        if isinstance(other, PrimePower) and self._is_echelon and other._is_echelon:
            is_same_power = self._exponent == other._exponent or not self._forms
            return self._forms == other._forms and is_same_power
        return super()._equals(other)

    def exponent(self) -> Integer:
        r"""
        Return the exponent.

        EXAMPLES::

            sage: from sage_colon_codes import PrimePower
            sage: R.<x, y> = QQ[]
            sage: PrimePower(R.ideal(x), 3).exponent()
            3
        """
        return Integer(self._exponent)

    def radical(self, algorithm: str | None = None) -> Ideal:
        r"""
        Return the prime.

        EXAMPLES::

            sage: from sage_colon_codes import PrimePower
            sage: R.<x, y> = QQ[]
            sage: PrimePower(R.ideal(x), 3).radical().gens()
            [x]
        """
        route(algorithm)
        return self._with_exponent(1)


GradedIdeal._intersection_class = PrimePowerIntersection
GradedIdeal._power_class = PrimePower

# Saved files call these, so their names and arguments may not change.


def _Intersection(components: Sequence[PrimePower], degree: int | None) -> PrimePowerIntersection:
    """Rebuild a saved intersection from its components, and a degree by which it is generated."""
    ideal = PrimePowerIntersection(components)
    ideal._representations.flats.bound = degree
    return ideal


def _saved_star(ring: Ring, forms: list[Polynomial], c: int, m: int, degree: int | None) -> Ideal:
    """Rebuild the symbolic power ``m`` of a star configuration of height ``c`` from its forms."""
    ring = upgraded(ring)
    star = Star(coefficients_of(ring, from_saved(ring, forms)), c, m)
    return GradedIdeal._of(FlatsIdeal(ring, star.components, degree))


def _generated(ring: Ring, generators: list[Polynomial]) -> Ideal:
    """Rebuild a saved intersection of powers of linear primes from its generators."""
    ring = upgraded(ring)
    found = SingularIdeal.of(ring, from_saved(ring, generators), has_linear_primes=True)
    return GradedIdeal._of(found)


def _saved_power(ring: Ring, forms: list[Polynomial], exponent: int) -> PrimePower:
    """Rebuild a saved power of a prime from its linear forms."""
    ring = upgraded(ring)
    return PrimePower(ring.ideal(from_saved(ring, forms) or [0]), exponent)
