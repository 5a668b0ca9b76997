"""Intersections of powers of linear primes, and the operations that stay among them."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any, cast

from sage.rings.ideal import Ideal_generic
from sage.rings.integer import Integer
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal
from sage.structure.richcmp import op_EQ, op_GE, op_GT, op_LE, op_NE, richcmp_method

from ._components.operations import FlatsIdeal
from ._forms.linear import is_linear
from ._graded import GradedIdeal, latex_generators
from ._routes import Ideals
from ._singular.ideals import SingularIdeal
from ._singular.session import takes
from ._support.inputs import natural, route
from ._support.printing import counted
from ._support.signals import guard, guarded
from ._support.types import Given, Ideal, Polynomial, Ring
from .errors import TooLargeError


@richcmp_method
class PrimePowerIntersection(GradedIdeal):
    r"""
    An intersection of powers of ideals of linear forms: the ideal of a union of fat flats.

    Every :class:`ProductIdeal` is one, and so are its quotients, saturations, radical and
    symbolic powers. It is a Sage ideal. ``gens()`` gives minimal generators and builds them
    on first use; ``f in I``, comparisons and the methods below work from the components.

    Those methods take ``algorithm``. ``"flats"`` is the default and takes every exact field.
    ``"singular"`` computes from the generators alone, and is the default of the ideals that it
    has returned. Betti numbers come from Singular, except those of a :class:`ProductIdeal` or
    of one power of a prime.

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

    _has_components = True

    def __init__(self, components: Iterable[Ideal]) -> None:
        powers = [q if isinstance(q, PrimePower) else PrimePower(q, 1) for q in components]
        if len({q.ring() for q in powers}) != 1:
            raise ValueError(
                "the components must lie in one polynomial ring, and there must be some"
            )
        self._begin(powers[0].ring())
        self._flats = FlatsIdeal.of_powers(self.ring(), [(q._prime, q._exponent) for q in powers])

    @cached_property
    def _flats(self) -> FlatsIdeal:
        pairs = self._singular.decomposition("singular")
        return FlatsIdeal.of_powers(self.ring(), [(prime, cast(int, e)) for e, prime in pairs])

    def _alike(self, found: Ideals) -> Ideal:
        return PrimePowerIntersection._of(found)

    def __reduce__(self) -> tuple[Any, ...]:
        if self._home == "singular" or self.is_one():
            return _generated, (self.ring(), self._route(None).generators())
        powers = [PrimePower._known(*power) for power in self._flats.powers()]
        return _Intersection, (powers, self._flats.bound)

    def _description(self) -> tuple[str, str] | None:
        if self._home == "singular":
            return None
        exponents = self._flats.components.exponents
        if len(exponents) == 1:
            return PrimePower._known(*self._flats.powers()[0])._description()
        if exponents.sum() * self.ring().ngens() <= 30:
            return None
        tex = rf"\bigcap_{{i=1}}^{{{len(exponents)}}} \mathfrak{{p}}_i^{{e_i}}"
        return f"Intersection of {counted(len(exponents), 'power')} of linear primes in", tex

    def _require_same_ring(self, other: Given) -> None:
        if isinstance(other, Ideal_generic) and other.ring() != self.ring():
            raise TypeError(f"the ideal lies in {other.ring()}, not in {self.ring()}")

    # Comparisons

    def _least_ngens(self) -> int:
        """Return a number of generators that no generating set can fall below."""
        return 0

    def _includes(self, other: Ideal) -> bool:
        if self._home == "flats":
            with suppress(TooLargeError):  # the generators may be few, though the work here is not
                return self._flats.includes(self._view(other))
        return bool(_plain(other) <= self._plain)

    def _lies_in(self, other: Ideal, includes_it: bool = False) -> bool:
        if not isinstance(other, PrimePowerIntersection):
            known = FlatsIdeal.recognized(self.ring(), other.gens())
            if known is None:
                too_few = includes_it and other.ngens() < self._least_ngens()
                return not too_few and bool(self._plain <= other)
            other = self._alike(known)
        return bool(other._includes(self))

    @guarded
    def __richcmp__(self, other: object, op: int) -> Any:
        if not isinstance(other, MPolynomialIdeal):
            return NotImplemented
        if other.ring() is not self.ring():
            return self._plain.__richcmp__(_plain(other), op)
        if op == op_LE:
            return self is other or self._lies_in(other)
        above = self is other or self._includes(other)
        if op == op_GE:
            return above
        if op in (op_EQ, op_NE, op_GT):
            equal = self is other or (above and self._lies_in(other, includes_it=True))
            return {op_EQ: equal, op_NE: not equal, op_GT: above and not equal}[op]
        return not above and self._lies_in(other)

    def __hash__(self) -> int:
        return int(MPolynomialIdeal.__hash__(self))

    @guarded
    def _contains_(self, f: Polynomial) -> bool:
        return self._includes(MPolynomialIdeal(self.ring(), [f], coerce=False))

    # Operations

    @guarded
    def quotient(self, J: Given, algorithm: str | None = None) -> "PrimePowerIntersection":
        r"""
        Return the colon ideal `I : J`, for any ideal or polynomial `J`.

        EXAMPLES:

        The paper's colon, for three errors in the Golay code::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode(codes.GolayCode(GF(2), extended=False))
            sage: A = C.augment(C.gens()[0] + vector(GF(2), 23, {2: 1, 11: 1, 19: 1}))
            sage: T = A.polynomial_ring().gens()[-1]
            sage: A.product_ideal(4).quotient(T^3).gens()
            [x1 + T, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12]
        """
        self._require_same_ring(J)
        return self._alike(self._route(algorithm).quotient(self._view(J, algorithm)))

    @guarded
    def radical(self, algorithm: str | None = None) -> Ideal:
        r"""
        Return the radical, the intersection of the minimal primes.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: R.<x, y> = QQ[]
            sage: ColonCode.from_linear_forms([x, x, y]).product_ideal(3).radical().gens()
            [x*y]
        """
        return self._alike(self._route(algorithm).radical())

    @guarded
    def symbolic_power(self, m: int, algorithm: str | None = None) -> "PrimePowerIntersection":
        r"""
        Return the symbolic power `I^{(m)}`: the components of `I^m` at the minimal primes.

        Embedded primes of `I` play no part. Macaulay2's ``symbolicPower`` keeps them unless it
        is given ``UseMinimalPrimes => true``.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: R.<x, y, z> = QQ[]
            sage: I = ColonCode.from_linear_forms([x, y, z]).product_ideal(2)
            sage: x * y * z in I.symbolic_power(2), x * y * z in I^2
            (True, False)
        """
        m, chosen = natural(m, "m"), self._route(algorithm)
        return self._alike(chosen.symbolic_power(m) if m else FlatsIdeal.of_powers(self.ring(), []))

    @guarded
    def intersection(self, *others: Ideal, algorithm: str | None = None) -> Ideal:
        r"""
        Return the intersection with other ideals of the same ring.

        If one is neither of this class nor an ideal of linear forms, the result is a plain
        Sage ideal, and ``"flats"`` cannot find it.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: R.<x, y, z> = QQ[]
            sage: I = ColonCode.from_linear_forms([x, y]).product_ideal(2)
            sage: J = ColonCode.from_linear_forms([y, y, z]).product_ideal(3)
            sage: I.intersection(J).gens()
            [x*y^2*z]
        """
        for other in others:
            if not isinstance(other, MPolynomialIdeal) or other.ring() != self.ring():
                raise TypeError(f"expected an ideal of {self.ring()}, not {other!r}")
        plain = [J for J in others if not isinstance(J, PrimePowerIntersection)]
        closed = all(FlatsIdeal.recognized(self.ring(), J.gens()) for J in plain)
        if not closed and (
            algorithm is None or (algorithm == "singular" and not self._is_proper())
        ):
            plain = list(map(_plain, (self, *others)))
            with guard(False):
                return plain[0].intersection(*plain[1:])
        by_singular = algorithm is None and any(
            getattr(J, "_home", "") == "singular" for J in others
        )
        chosen = self._route("singular" if by_singular else algorithm)
        algorithm = "flats" if isinstance(chosen, FlatsIdeal) else "singular"
        found = chosen.intersection([self._view(J, algorithm) for J in others])
        return self._alike(found) if closed else self.ring().ideal(found.generators() or [0])

    def variety(self, *args: Any, **kwargs: Any) -> Any:
        r"""
        Return the affine zeros as Sage does, if they are finitely many.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode([[1, 0, 1], [0, 1, 1]], QQ).product_ideal(3).variety()
            Traceback (most recent call last):
            ...
            ValueError: the ideal has dimension 1, ... minimum_weight_points() ...
        """
        if (dimension := self.dimension()) > 0:
            raise ValueError(
                f"the ideal has dimension {dimension}, and its zeros are a projective scheme; the "
                "code's minimum_weight_points() lists the points of I_(d+1), and "
                "minimal_associated_primes() gives the components of any of these ideals"
            )
        return self._plain.variety(*args, **kwargs)

    # Components

    def _decomposing_route(self, algorithm: str | None) -> Ideals:
        chosen = route(algorithm, "sy", "gtz")
        if chosen in ("sy", "gtz") and not takes(self.base_ring()):
            return self._flats  # a plain ideal may have an answer there, so this must too
        return self._route(chosen, "sy", "gtz")

    @guarded
    def _primes(self, algorithm: str | None, embedded: bool) -> list[Ideal]:
        minimal = self._decomposing_route(algorithm).minimal(algorithm or "flats")
        pairs = zip(self.associated_primes(algorithm), minimal, strict=True)
        return [prime for prime, flag in pairs if flag != embedded]

    @guarded
    def complete_primary_decomposition(
        self, algorithm: str | None = None
    ) -> list[tuple[Ideal, Ideal]]:
        r"""
        Return the pairs of :meth:`primary_decomposition` and :meth:`associated_primes`.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: R.<x, y> = QQ[]
            sage: I = ColonCode.from_linear_forms([x, x, y]).product_ideal(3)
            sage: [(Q.gens(), P.gens()) for Q, P in I.complete_primary_decomposition()]
            [([y], [y]), ([x^2], [x])]
        """
        pairs = self._decomposing_route(algorithm).decomposition(algorithm or "flats")
        primes = zip(pairs, self.associated_primes(algorithm), strict=True)
        return [(PrimePower._known(p, q) if isinstance(q, int) else q, p) for (q, _), p in primes]

    primary_decomposition_complete = complete_primary_decomposition

    def primary_decomposition(self, algorithm: str | None = None) -> list[Ideal]:
        r"""
        Return an irredundant primary decomposition, by rising height.

        With ``"flats"`` and ``"singular"`` every component is a :class:`PrimePower`. ``"sy"`` and
        ``"gtz"`` name Singular's general algorithms, as in Sage, which are far slower here.
        Embedded components are not unique, so theirs may differ.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: R.<x, y> = QQ[]
            sage: ColonCode.from_linear_forms([x, x, y]).product_ideal(2).primary_decomposition()
            [Ideal (x) of Multivariate Polynomial Ring in x, y over Rational Field,
             Ideal (x, y)^2 of Multivariate Polynomial Ring in x, y over Rational Field]
        """
        return [primary for primary, _ in self.complete_primary_decomposition(algorithm)]

    @guarded
    def associated_primes(self, algorithm: str | None = None) -> list[Ideal]:
        r"""
        Return the associated primes, in the order of :meth:`primary_decomposition`.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: R.<x, y> = QQ[]
            sage: I = ColonCode.from_linear_forms([x, x, y]).product_ideal(2)
            sage: [P.gens() for P in I.associated_primes()]
            [[x], [x, y]]
        """
        pairs = self._decomposing_route(algorithm).decomposition(algorithm or "flats")
        return [GradedIdeal._of_prime(prime) for _, prime in pairs]

    def minimal_associated_primes(self, algorithm: str | None = None) -> list[Ideal]:
        r"""
        Return the associated primes that contain no other.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: R.<x, y> = QQ[]
            sage: I = ColonCode.from_linear_forms([x, x, y]).product_ideal(2)
            sage: [P.gens() for P in I.minimal_associated_primes()]
            [[x]]
        """
        return self._primes(algorithm, embedded=False)

    def embedded_primes(self, algorithm: str | None = None) -> list[Ideal]:
        r"""
        Return the associated primes that contain another.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: R.<x, y> = QQ[]
            sage: I = ColonCode.from_linear_forms([x, x, y]).product_ideal(2)
            sage: [P.gens() for P in I.embedded_primes()]
            [[x, y]]
        """
        return self._primes(algorithm, embedded=True)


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
        self._begin(prime.ring())
        self._prime, self._exponent = prime, natural(exponent, "the exponent", least=1)

    @staticmethod
    def _known(prime: Ideal, exponent: int) -> "PrimePower":
        """Skip the checks, which would take most of the time of a long decomposition."""
        power = PrimePower.__new__(PrimePower)
        power._begin(prime.ring())
        power._prime, power._exponent = prime, exponent
        return power

    @cached_property
    def _flats(self) -> FlatsIdeal:
        return FlatsIdeal.of_powers(self.ring(), [(self._prime, self._exponent)])

    def __reduce__(self) -> tuple[Any, ...]:
        return PrimePower, (self._prime, self._exponent)

    def _description(self) -> tuple[str, str] | None:
        if self._exponent == 1:
            return None
        text = f"Ideal ({', '.join(map(str, self._prime.gens()))})^{self._exponent} of"
        return text, f"{latex_generators(self._prime)}^{{{self._exponent}}}"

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
        return self._prime


def _plain(ideal: Ideal) -> Ideal:
    return ideal._plain if isinstance(ideal, PrimePowerIntersection) else ideal


# Saved files call these two, so their names and arguments may not change.


def _Intersection(components: Sequence[PrimePower], degree: int | None) -> PrimePowerIntersection:
    ideal = PrimePowerIntersection(components)
    ideal._flats.bound = degree
    return ideal


def _generated(ring: Ring, generators: list[Polynomial]) -> PrimePowerIntersection:
    return PrimePowerIntersection._of(SingularIdeal.of(ring, generators))
