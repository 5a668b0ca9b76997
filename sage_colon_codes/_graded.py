"""
The operations on homogeneous ideals, each of which returns one of the package's ideals again.

Saved files name this module and its class.
"""

from collections.abc import Callable, Iterable
from functools import cached_property
from operator import add, mul
from typing import Any, ClassVar

from sage.rings.ideal import Ideal_generic
from sage.rings.integer import Integer
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal
from sage.structure.richcmp import richcmp_method

from ._common.forms.invariants import Component
from ._common.forms.linear import (
    Prime,
    is_homogeneous,
    is_linear,
    scaled_point,
    without_collection,
    zeros_of,
)
from ._common.inputs.arguments import natural, route
from ._common.inputs.keys import in_order
from ._common.runtime.signals import guard, guarded
from ._common.types import Given, Ideal, Polynomial, Ring, Vector
from ._flats.ideals.operations import FlatsIdeal
from ._homogeneous import HomogeneousIdeal
from ._routes import Ideals, Representations
from ._singular.fields import takes
from ._singular.ideals import SingularIdeal
from ._upgrade import from_saved, to_save, upgraded


def as_plain(ideal: Given) -> Given:
    """
    Return one of the package's ideals as a plain Sage ideal. Any other value is returned unchanged.
    """
    return ideal._plain if isinstance(ideal, HomogeneousIdeal) else ideal


def _all_have_components(operands: list[Representations | None]) -> bool:
    """Return whether each ideal is known to be an intersection of powers of linear primes."""
    return all(known and known.has_components for known in operands)


def _not_associated(prime: Ideal) -> ValueError:
    """Return the error for a prime that is not associated; or, for ``None``, for the unit ideal."""
    if prime is None:
        return ValueError("the unit ideal has no associated prime, and so no v-number")
    return ValueError(
        f"{prime} is not an associated prime of this ideal; associated_primes() lists those"
    )


@richcmp_method
class GradedIdeal(HomogeneousIdeal):
    """
    A homogeneous ideal with its operations. A sum or product of ideals is an instance of this
    class.
    """

    #: The subclasses for results whose components are known, which ``ideals`` names here.
    _intersection_class: ClassVar[Any]
    _power_class: ClassVar[Any]

    def __init__(self, ring: Ring, generators: Iterable[Polynomial]) -> None:
        ring = upgraded(ring)
        self._begin(ring)
        distinct = dict.fromkeys(from_saved(ring, generators))
        self._representations = self._representations_of(SingularIdeal.of(ring, distinct))

    def __reduce__(self) -> tuple[Any, ...]:
        return GradedIdeal, (self.ring(), to_save(self.gens()))

    @classmethod
    def _of(cls, found: Ideals) -> Ideal:
        """
        Wrap the ideal that a route has found in the most specific of the package's ideal classes.
        """
        has_components = True
        if isinstance(found, SingularIdeal) and not found.has_linear_primes:
            generators = found.generators()
            if not is_homogeneous(generators):
                return found.ring.ideal(generators)
            has_components = FlatsIdeal.recognized(found.ring, generators) is not None
        ideal = GradedIdeal.__new__(cls._intersection_class if has_components else GradedIdeal)
        ideal._begin(found.ring)
        ideal._representations = ideal._representations_of(found)
        return ideal

    def _kept(self, ideal: Ideal) -> Ideal:
        """
        Wrap an ideal that Sage has computed, if it is homogeneous and Singular takes its field.
        """
        if ideal is NotImplemented or ideal.ring() is not self.ring():
            return ideal
        generators = list(dict.fromkeys(ideal.gens()))
        if not (takes(self.base_ring()) and is_homogeneous(generators)):
            return ideal
        return self._of(SingularIdeal.of(self.ring(), generators))

    def _representations_with_components(self, other: Ideal) -> Representations | None:
        """
        Return the representations of another ideal of this ring, if its linear primes are known.
        """
        if isinstance(other, HomogeneousIdeal):
            return other._representations if other._representations.has_components else None
        known = FlatsIdeal.recognized(self.ring(), other.gens())
        return None if known is None else self._of(known)._representations

    def _second(self, other: Given, first: Ideals) -> Ideals:
        """
        Return the second operand of an operation, in the representation that best suits ``first``.
        """
        ring = self.ring()
        by_flats = isinstance(first, FlatsIdeal)
        if isinstance(other, HomogeneousIdeal) and other.ring() is ring:
            representations = other._representations
            return (
                representations.flats
                if by_flats and representations.back_end == "flats"
                else representations.chosen("singular")
            )
        other = other if isinstance(other, MPolynomialIdeal) else ring.ideal(other)
        generators = [ring(f) for f in dict.fromkeys(other.gens())]
        known = FlatsIdeal.recognized(ring, generators)
        if known and by_flats:
            return known
        return SingularIdeal.of(ring, generators, has_linear_primes=known is not None)

    # Comparisons

    @cached_property
    def _as_found(self) -> Ideal:
        """
        This ideal as a plain Sage ideal, on generators that need not be minimal. Comparisons use
        it.
        """
        if self._representations.back_end == "flats":
            return self._plain
        return self.ring().ideal(self._representations.singular.generators())

    def __richcmp__(self, other: object, op: int) -> Any:
        if isinstance(other, GradedIdeal) and other._representations.has_components:
            return NotImplemented  # which leaves it to that ideal
        theirs = other._as_found if isinstance(other, GradedIdeal) else other
        return self._as_found.__richcmp__(theirs, op)

    def __hash__(self) -> int:
        return int(MPolynomialIdeal.__hash__(self))

    def _contains_(self, f: Polynomial) -> bool:
        """Return whether a polynomial lies in this ideal."""
        return f in self._as_found

    # Sums and products

    def _combined(self, other: Given, operation: Callable[[Ideal, Given], Ideal]) -> Ideal:
        """Return Sage's sum or product of the generators."""
        return self._kept(operation(self._plain, as_plain(other)))

    def __add__(self, other: Given) -> Ideal:
        return self._combined(other, add)

    def __mul__(self, other: Given) -> Ideal:
        return self._combined(other, mul)

    def __rmul__(self, other: Given) -> Ideal:
        return self._combined(other, mul)

    __radd__ = __add__

    def __pow__(self, m: int) -> Ideal:
        m = natural(m, "the exponent")
        if m < 2:
            return self if m else self._of(FlatsIdeal.of_powers(self.ring(), []))
        half = self ** (m // 2)
        return half * half * self if m % 2 else half * half

    # Operations

    @guarded
    def saturation(
        self, other: Given = None, algorithm: str | None = None
    ) -> tuple[Ideal, Integer]:
        r"""
        Return the ideal `I : J^\infty`, and the least `e` for which it is `I : J^e`.

        INPUT:

        - ``other`` -- the ideal or polynomial `J`; by default the ideal of all variables. The
          name of a route may stand here, as it does in the other methods.

        ALGORITHM:

        ``"flats"`` keeps the components whose primes do not hold `J`. ``"singular"`` divides a
        degrevlex basis by its last variable [BS]_ where `J` is a linear form or the ideal of all
        variables, and otherwise repeats the colon.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: I = ColonCode.from_graph(graphs.CompleteGraph(4)).product_ideal(4)
            sage: J, e = I.saturation(); J.gens(), e
            ([x1*x2 + x2*x3, x1*x3 + x2*x3], 2)
            sage: (J, e) == I.saturation("singular")
            True
        """
        if isinstance(other, str) and other in ("flats", "singular") and algorithm is None:
            other, algorithm = None, other
        representation = self._representations.chosen(algorithm)
        other = self.ring().gens() if other is None else other
        saturated, exponent = representation.saturation(self._second(other, representation))
        return self._of(saturated) if exponent else self, Integer(exponent)

    @guarded
    def quotient(self, J: Given, algorithm: str | None = None) -> Ideal:
        r"""
        Return the colon ideal `I : J`, for any ideal or polynomial `J`.

        ALGORITHM:

        ``"flats"`` lowers the exponent of each component by the order of `J` at its prime.
        ``"singular"`` tries the division of :meth:`saturation`, and otherwise calls ``quotient``.

        EXAMPLES:

        The paper's colon, for three errors in the Golay code::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode(codes.GolayCode(GF(2), extended=False))
            sage: A = C.augment(C.gens()[0] + vector(GF(2), 23, {2: 1, 11: 1, 19: 1}))
            sage: T = A.polynomial_ring().gens()[-1]
            sage: A.product_ideal(4).quotient(T^3).gens()
            [x1 + T, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12]
        """
        if isinstance(J, Ideal_generic) and J.ring() != self.ring():
            raise TypeError(f"the ideal lies in {J.ring()}, not in {self.ring()}")
        representation = self._representations.chosen(algorithm)
        return self._of(representation.quotient(self._second(J, representation)))

    @guarded
    def radical(self, algorithm: str | None = None) -> Ideal:
        r"""
        Return the radical, the intersection of the minimal primes.

        ALGORITHM:

        ``"flats"`` gives each minimal prime the exponent 1. ``"singular"`` intersects them, or
        calls ``radical`` if the primes need not be linear.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: R.<x, y> = QQ[]
            sage: ColonCode.from_linear_forms([x, x, y]).product_ideal(3).radical().gens()
            [x*y]
        """
        return self._of(self._representations.chosen(algorithm).radical())

    @guarded
    def symbolic_power(self, m: int, algorithm: str | None = None) -> Ideal:
        r"""
        Return the symbolic power `I^{(m)}`: the components of `I^m` at the minimal primes.

        Embedded primes of `I` play no part. Macaulay2's ``symbolicPower`` keeps them unless it
        is given ``UseMinimalPrimes => true``.

        ALGORITHM:

        The exponents at the minimal primes are multiplied by `m`. Of a sum or product, `I^m` is
        decomposed.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: R.<x, y, z> = QQ[]
            sage: I = ColonCode.from_linear_forms([x, y, z]).product_ideal(2)
            sage: x * y * z in I.symbolic_power(2), x * y * z in I^2
            (True, False)
        """
        m = natural(m, "m")
        representation = self._representations.chosen(algorithm)
        return self._of(
            representation.symbolic_power(m) if m else FlatsIdeal.of_powers(self.ring(), [])
        )

    @guarded
    def intersection(self, *others: Ideal, algorithm: str | None = None) -> Ideal:
        r"""
        Return the intersection with other ideals of the same ring.

        ``"flats"`` takes those of this class, and ideals of linear forms.

        ALGORITHM:

        ``"flats"`` keeps the greatest exponent of each prime. Singular intersects one ideal at a
        time.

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
        operands = [self._representations, *map(self._representations_with_components, others)]
        chosen = self._route_of_intersection(operands, algorithm)
        if chosen is None:
            first, *rest = map(as_plain, (self, *others))
            with guard(False):
                return self._kept(first.intersection(*rest))
        ideal = self._representations.chosen(chosen)
        if isinstance(ideal, FlatsIdeal) and _all_have_components(operands):
            return self._of(ideal.intersection([known.flats for known in operands[1:] if known]))
        return self._of(ideal.intersection([self._second(J, ideal) for J in others]))

    def _route_of_intersection(
        self, operands: list[Representations | None], algorithm: str | None
    ) -> str | None:
        """Return the route that intersects these ideals, or ``None`` to leave them to Sage."""
        if not _all_have_components(operands):
            is_trivial = route(algorithm) == "singular" and not self._representations.is_proper()
            return None if is_trivial else algorithm
        came_from_singular = any(known and known.back_end == "singular" for known in operands)
        return route("singular" if algorithm is None and came_from_singular else algorithm)

    @guarded
    def points(self, algorithm: str | None = None) -> list[Vector]:
        r"""
        Return the rational points of the projective zero set, if that set is finite.

        Each point has 1 as its last non-zero coordinate, and the list is sorted, as that of
        :meth:`ColonCode.minimum_weight_points` is. Points over extension fields are left out.

        ALGORITHM:

        ``"flats"`` reads the points off the components. ``"singular"`` takes the affine charts one
        by one, and finds the roots of the polynomials in one variable that lie in the ideal.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode, graded_ideal
            sage: R.<x, y, z> = GF(5)[]
            sage: points = graded_ideal([x^2 - z^2, y^2 - z^2]).points(); points
            [(1, 1, 1), (1, 4, 1), (4, 1, 1), (4, 4, 1)]
            sage: ColonCode(column_matrix(points)).minimum_distance()
            2
        """
        ring = self.ring()
        representation = self._representations.chosen(algorithm)
        if (dimension := self.dimension(algorithm=algorithm) - 1) > 0:
            raise ValueError(
                f"the projective zero set has dimension {dimension}, so it is not finite; "
                "minimal_associated_primes() gives its components"
            )
        primes = representation.primes_of_points() if dimension == 0 else []
        points = [scaled_point(zeros_of(ring, prime)[0]) for prime in primes]
        return in_order(points, self.base_ring())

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
                "method points() lists finitely many points, as minimum_weight_points() does, and "
                "minimal_associated_primes() gives the components of any of these ideals"
            )
        return self._plain.variety(*args, **kwargs)

    # Components

    def _decomposing(self, algorithm: str | None) -> tuple[Ideals, str]:
        """Return the representation that decomposes this ideal, and the name of its algorithm."""
        method = route(algorithm, "sy", "gtz")
        if algorithm is None and not self._representations.has_components:
            method = "singular"
        if method in ("sy", "gtz") and not takes(self.base_ring()):
            method = "flats"  # a plain ideal may have an answer there, so this must too
        return self._representations.chosen(method, "sy", "gtz"), method

    def _of_prime(self, prime: Prime, exponent: int = 1) -> Ideal:
        """Wrap a prime that a route has found. A linear prime is raised to the ``exponent``."""
        if self._representations.has_components or is_linear(prime):
            return self._power_class._of_echelon_forms(self.ring(), prime, exponent)
        return self._of(SingularIdeal.of(self.ring(), prime))

    def _of_primary(self, component: Component) -> Ideal:
        """Wrap a primary component that a route has found."""
        if isinstance(component.primary, int):
            return self._of_prime(component.prime, component.primary)
        return self._of(SingularIdeal.of(self.ring(), component.primary))

    @guarded
    def _primes(self, algorithm: str | None, embedded: bool) -> list[Ideal]:
        """Return the embedded primes, or else the minimal ones."""
        representation, method = self._decomposing(algorithm)
        with without_collection():
            return list(map(self._of_prime, representation.primes(method, embedded)))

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
        components = self.primary_decomposition(algorithm)
        return list(zip(components, self.associated_primes(algorithm), strict=True))

    primary_decomposition_complete = complete_primary_decomposition

    @guarded
    def primary_decomposition(self, algorithm: str | None = None) -> list[Ideal]:
        r"""
        Return an irredundant primary decomposition, by rising height.

        With ``"flats"`` and ``"singular"`` every component is a :class:`PrimePower`. ``"sy"`` and
        ``"gtz"`` name Singular's general algorithms, as in Sage, which are far slower here.
        Embedded components are not unique, so theirs may differ. Any other ideal, whose primes
        need not be linear, is split by the factors of eliminants or else decomposed by ``"sy"``.

        ALGORITHM:

        For ``"flats"`` the primes of `I_s` are those of the large flats of the columns.
        ``"singular"`` cuts the space down by the linear factors of the generators, and finds the
        embedded primes in the colon by the components so far.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: R.<x, y> = QQ[]
            sage: ColonCode.from_linear_forms([x, x, y]).product_ideal(2).primary_decomposition()
            [Ideal (x) of Multivariate Polynomial Ring in x, y over Rational Field,
             Ideal (x, y)^2 of Multivariate Polynomial Ring in x, y over Rational Field]
        """
        representation, method = self._decomposing(algorithm)
        with without_collection():
            return list(map(self._of_primary, representation.decomposition(method)))

    @guarded
    def associated_primes(self, algorithm: str | None = None) -> list[Ideal]:
        r"""
        Return the associated primes, in the order of :meth:`primary_decomposition`.

        A linear one is a :class:`PrimePower`.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: R.<x, y> = QQ[]
            sage: I = ColonCode.from_linear_forms([x, x, y]).product_ideal(2)
            sage: [P.gens() for P in I.associated_primes()]
            [[x], [x, y]]
        """
        representation, method = self._decomposing(algorithm)
        with without_collection():
            return [
                self._of_prime(component.prime)
                for component in representation.decomposition(method)
            ]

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

    # Separators

    def _as_prime(self, prime: Ideal, algorithm: str | None) -> Prime:
        """
        Return the forms of a user's prime. One that is not linear must be an associated prime.
        """
        ring = self.ring()
        if not isinstance(prime, MPolynomialIdeal) or prime.ring() != ring:
            raise TypeError(f"the prime must be an ideal of {ring}, not {prime!r:.80}")
        if is_linear(prime.gens()):
            return tuple(prime.gens())
        for associated in self.associated_primes(algorithm):
            if associated == prime:
                return tuple(associated.gens())
        raise _not_associated(prime)

    @guarded
    def v_number(self, prime: Ideal = None, algorithm: str | None = None) -> Integer:
        r"""
        Return the least degree of a form `f` with `I : f = \mathfrak{p}`, for an associated prime.

        Without a prime, the result is the least of these degrees over all associated primes: the
        v-number of [CSTVV]_. The name of a route may stand in place of the prime. For distinct
        points, the v-number of a point is the least degree whose code has a word of weight 1 there.

        ALGORITHM:

        The v-number of `I_s` is `s - 1` at every associated prime. For other ideals ``"flats"``
        solves the linear conditions on `f` degree by degree. ``"singular"`` tries the generators of
        `I : \mathfrak{p}` by rising degree [GRV]_.

        EXAMPLES:

        Three of these four points lie on a line, and that line separates the fourth from them::

            sage: from sage_colon_codes import ColonCode
            sage: I = ColonCode([[1, 0, 1, 0], [0, 1, 1, 0], [0, 0, 0, 1]], QQ).point_ideal()
            sage: sorted(I.v_number(P) for P in I.associated_primes())
            [1, 2, 2, 2]
            sage: I.v_number(), I.v_number("singular")
            (1, 1)
        """
        if isinstance(prime, str) and algorithm is None:
            prime, algorithm = None, prime
        representation = self._representations.chosen(algorithm)
        degree = representation.v_number(
            None if prime is None else self._as_prime(prime, algorithm)
        )
        if degree is None:
            raise _not_associated(prime)
        return Integer(degree)

    @guarded
    def separator(self, prime: Ideal, algorithm: str | None = None) -> Polynomial:
        r"""
        Return a form `f` of degree :meth:`v_number` with `I : f = \mathfrak{p}`.

        The prime must be an associated one. The form has the leading coefficient 1. It is not
        unique, so the two routes may give different forms. For distinct points, it vanishes at all
        of them but one.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: R.<x, y, z> = QQ[]
            sage: I = ColonCode.from_linear_forms([x, y, z, x + y + z]).product_ideal(3)
            sage: f = I.separator(R.ideal(x, y)); f.factor()
            z * (x + y + z)
            sage: I.quotient(f).gens()
            [x, y]
            sage: I.separator(R.ideal(x))
            Traceback (most recent call last):
            ...
            ValueError: Ideal (x) of ... is not an associated prime of this ideal; ...
        """
        form = self._representations.chosen(algorithm).separator(self._as_prime(prime, algorithm))
        if form is None:
            raise _not_associated(prime)
        return form / form.lc()
