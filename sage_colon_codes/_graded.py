"""Homogeneous ideals: their sums and products, and the numbers that describe them."""

from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from functools import cached_property
from math import comb
from operator import add, mul
from typing import Any, cast

from sage.misc.latex import latex
from sage.rings.infinity import infinity
from sage.rings.integer import Integer
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal
from sage.rings.rational_field import QQ

from ._components.operations import FlatsIdeal
from ._forms.invariants import reduced_numerator, totals_of
from ._routes import Ideals, generators_of
from ._singular.ideals import SingularIdeal
from ._singular.session import require_field, takes
from ._support.inputs import natural, route
from ._support.printing import Typeset, ring_latex
from ._support.signals import guard, guarded
from ._support.types import Extended, Given, Ideal, Polynomial, Ring
from .resolution import MinimalResolution
from .tables import BettiTable


def latex_generators(ideal: Ideal) -> str:
    return rf"\left({', '.join(str(latex(f)) for f in ideal.gens())}\right)"


class GradedIdeal(Typeset, MPolynomialIdeal):
    """
    A homogeneous ideal, as each route sees it. Its minimal generators are built on first use.

    ``_home`` is the route that made it, and answers by default. Singular and Sage have had faults
    on the ideals 0 and 1, so those are left to ``"flats"``, as linear primes are.
    """

    _is_small = True  # its own matrices have a column for each variable
    _home = "flats"
    _has_components = False

    def __init__(self, ring: Ring, generators: Iterable[Polynomial]) -> None:
        self._begin(ring)
        self._adopt(SingularIdeal.of(ring, dict.fromkeys(generators)))

    def _begin(self, ring: Ring) -> None:
        MPolynomialIdeal.__init__(self, ring, [], coerce=False)
        del self._Ideal_generic__gens

    def _adopt(self, found: Ideals) -> None:
        """Become the ideal that a route has found."""
        if isinstance(found, FlatsIdeal):
            self._flats = found
        elif known := FlatsIdeal.recognized(found.ring, found.generators()):
            self._flats = known
        else:
            self._home, self._singular = "singular", cast(SingularIdeal, found)

    @classmethod
    def _of(cls, found: Ideals) -> Any:
        ideal = GradedIdeal.__new__(cls)
        ideal._begin(found.ring)
        ideal._adopt(found)
        return ideal

    @staticmethod
    def _of_prime(prime: Ideal) -> "GradedIdeal":
        """Promote a linear prime that a route has made. A copy would slow a long decomposition."""
        prime.__class__ = GradedIdeal
        return cast(GradedIdeal, prime)

    def __reduce__(self) -> tuple[Any, ...]:
        return GradedIdeal, (self.ring(), list(self.gens()))

    # The route that did not make this ideal starts from what the other has found.

    @cached_property
    def _flats(self) -> FlatsIdeal:
        if self._home != "flats":
            raise ValueError('algorithm="flats" does not know the components of a sum or product')
        return FlatsIdeal.of_powers(self.ring(), [(self._plain, 1)])

    @cached_property
    def _singular(self) -> SingularIdeal:
        return SingularIdeal(self.ring(), lambda: self._plain)

    # Generators

    @cached_property
    @guarded
    def _Ideal_generic__gens(self) -> tuple[Polynomial, ...]:
        """Stand in for the attribute through which all of Sage's methods reach the generators."""
        return tuple(self._expand()) or (self.ring().zero(),)

    @cached_property
    def _plain(self) -> Ideal:
        """The same ideal with only Sage's methods."""
        return MPolynomialIdeal(self.ring(), self.gens(), coerce=False)

    def _expand(self) -> list[Polynomial]:
        if self._home == "singular":
            forms = self._singular.minimal_generators()
        elif len(self._flats.components) == 1:
            return self._flats.generators()
        else:
            forms = generators_of(self._flats)
        return sorted(forms, key=lambda f: f.lm(), reverse=True)

    def _description(self) -> tuple[str, str] | None:
        """Return text and LaTeX that stand for the generators, or ``None`` to print those."""
        return None

    def __repr__(self) -> str:  # Sage 9 has no ``_repr_`` on ideals
        description = self._description()
        start = description[0] if description else f"Ideal {self._repr_short()} of"
        return f"{start} {self.ring()}"

    def _latex_(self) -> str:
        description = self._description()
        body = description[1] if description else latex_generators(self)
        return rf"{body} \subseteq {ring_latex(self.ring())}"

    # Routes

    def __bool__(self) -> bool:
        return self._home != "flats" or not self._flats.is_zero()

    def _is_proper(self) -> bool:
        return bool(self) and not self.is_one()

    def _route(self, algorithm: str | None, *others: str) -> Ideals:
        if route(self._home if algorithm is None else algorithm, *others) == "flats":
            return self._flats
        if not self._is_proper():
            return self._flats
        require_field(self.base_ring())
        return self._singular

    def _has_formula(self) -> bool:
        return self._home == "flats" and self._flats.has_formula()

    def _resolving_route(self, algorithm: str | None) -> Ideals:
        return (
            self._singular
            if algorithm is None and not self._has_formula()
            else self._route(algorithm)
        )

    def _is_for_sage(self, algorithm: str | None) -> bool:
        """Say whether to leave the Hilbert series to Sage, which has it over every field."""
        if algorithm == "singular":
            return not takes(self.base_ring())
        return algorithm == "sage" or (algorithm is None and not self._has_formula())

    def is_zero(self) -> bool:
        r"""
        Return whether this is the zero ideal, as `I_s` is if fewer than `s` forms are non-zero.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode([[1, 0, 1]], field=QQ)
            sage: C.product_ideal(2).is_zero(), C.product_ideal(3).is_zero()
            (False, True)
        """
        return not self

    def is_one(self) -> bool:
        r"""
        Return whether this is the unit ideal, as `I_0` is.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode([[1, 0, 1]], field=QQ).product_ideal(0).is_one()
            True
        """
        return self._home == "flats" and self._flats.is_one()

    def _view(self, other: Given, algorithm: str | None = None) -> Ideals:
        """Return a second ideal as the route that this one takes can best use it."""
        ring, by_flats = self.ring(), route(algorithm or self._home) == "flats"
        if getattr(other, "_has_components", False) and other.ring() is ring:
            return other._route(algorithm if by_flats else "singular")
        other = other if isinstance(other, MPolynomialIdeal) else ring.ideal(other)
        generators = [ring(f) for f in dict.fromkeys(other.gens())]
        known = FlatsIdeal.recognized(ring, generators) if by_flats else None
        return known or SingularIdeal.of(ring, generators)

    # Operations

    def _combined(self, other: Given, operation: Callable[[Ideal, Given], Ideal]) -> Ideal:
        """Return Sage's sum or product, as one of these if it is homogeneous."""
        ideal = operation(self._plain, getattr(other, "_plain", other))
        if (
            ideal is NotImplemented
            or ideal.ring() is not self.ring()
            or not takes(self.base_ring())
        ):
            return ideal
        given = other if isinstance(other, MPolynomialIdeal) else self.ring().ideal(other)
        forms = () if isinstance(given, GradedIdeal) else map(self.ring(), given.gens())
        graded = all(len(set(map(sum, f.exponents()))) < 2 for f in forms)
        return GradedIdeal(self.ring(), ideal.gens()) if graded else ideal

    def __add__(self, other: Given) -> Ideal:
        return self._combined(other, add)

    def __mul__(self, other: Given) -> Ideal:
        return self._combined(other, mul)

    __radd__, __rmul__ = __add__, __mul__

    def __pow__(self, m: int) -> Ideal:
        if (m := natural(m, "the exponent")) < 2:
            return self if m else GradedIdeal(self.ring(), [self.ring().one()])
        half = self ** (m // 2)
        return half * half * self if m % 2 else half * half

    @guarded
    def saturation(
        self, other: Given = None, algorithm: str | None = None
    ) -> tuple[Ideal, Integer]:
        r"""
        Return the ideal `I : J^\infty`, and the least `e` for which it is `I : J^e`.

        INPUT:

        - ``other`` -- the ideal or polynomial `J`; by default the ideal of all variables. The
          name of a route may stand here, as it does in the other methods.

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
        by = self._view(self.ring().gens() if other is None else other, algorithm)
        saturated, exponent = self._route(algorithm).saturation(by)
        return self._alike(saturated) if exponent else self, Integer(exponent)

    def _alike(self, found: Ideals) -> Ideal:
        return GradedIdeal._of(found)

    # Resolutions

    @guarded
    def betti_numbers(
        self, algorithm: str | None = None, *, executor: Executor | None = None
    ) -> list[Integer]:
        r"""
        Return the ranks `b_0, b_1, \dots` in the minimal free resolution of `I`.

        `b_0` is the number of generators. The zero ideal gives the empty list.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: I = ColonCode.from_graph(graphs.CompleteGraph(4)).product_ideal(4)
            sage: I.betti_numbers(), I.betti_numbers(algorithm="singular")
            ([11, 16, 6], [11, 16, 6])
        """
        return list(
            map(Integer, totals_of(self._resolving_route(algorithm).graded_betti(executor)))
        )

    @guarded
    def betti_table(self, algorithm: str | None = None) -> BettiTable:
        r"""
        Return the :class:`BettiTable` of `R/I`, as Macaulay2's ``betti res I`` shows it.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode.from_graph(graphs.CompleteGraph(4)).product_ideal(4).betti_table()
                   0  1  2 3
            total: 1 11 16 6
                0: 1  .  . .
                1: .  .  . .
                2: .  .  . .
                3: . 11 16 6
        """
        graded = self._resolving_route(algorithm).graded_betti()
        shifted = {(i + 1, j): b for (i, j), b in graded.items()}
        return BettiTable({(0, 0): 1, **shifted} if (0, 0) not in graded else {})

    @guarded
    def regularity(self, algorithm: str | None = None) -> Extended:
        r"""
        Return the Castelnuovo-Mumford regularity of `I`, or `-\infty` for the zero ideal.

        That of `I_s` is `s`.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: I = ColonCode.from_graph(graphs.CompleteGraph(4)).product_ideal(4)
            sage: I.regularity(), I.regularity(algorithm="singular")
            (4, 4)
        """
        return self._resolving_route(algorithm).regularity()

    @guarded
    def projective_dimension(self, algorithm: str | None = None) -> Extended:
        r"""
        Return the projective dimension of `R/I`, which is one more than that of `I`.

        It is `-\infty` for the unit ideal.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode.from_graph(graphs.CompleteGraph(4))
            sage: [C.product_ideal(s).projective_dimension() for s in range(1, 8)]
            [3, 3, 3, 3, 2, 1, 0]
        """
        return self._resolving_route(algorithm).projective_dimension()

    @guarded
    def minimal_free_resolution(self, algorithm: str | None = None) -> MinimalResolution:
        r"""
        Return a minimal graded free resolution of `R/I` with its maps, from Singular.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: I = ColonCode.from_graph(graphs.CompleteGraph(4)).product_ideal(4)
            sage: F = I.minimal_free_resolution(); F
            R <-- R(-4)^11 <-- R(-5)^16 <-- R(-6)^6 <-- 0
            sage: (F.matrix(2) * F.matrix(3)).is_zero()
            True
        """
        if route("singular" if algorithm is None else algorithm) == "flats":
            raise ValueError('only algorithm="singular" gives maps; see betti_table() for ranks')
        maps = self._singular.resolution() if self._is_proper() else []
        return MinimalResolution(self.ring(), maps, rank=int(not self.is_one()))

    @guarded
    def saturation_index(self, algorithm: str | None = None) -> Integer:
        r"""
        Return the least degree from which `I` agrees with its saturation.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode.from_graph(graphs.CompleteGraph(4))
            sage: [C.product_ideal(s).saturation_index() for s in range(1, 7)]
            [1, 2, 3, 4, 0, 0]
        """
        return Integer(self._route(algorithm).saturation_index())

    @guarded
    def initial_degree(self, algorithm: str | None = None) -> Extended:
        r"""
        Return the least degree of a non-zero form in `I`, or `\infty` for the zero ideal.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: I = ColonCode(codes.GolayCode(GF(2))).product_ideal(9)
            sage: I.initial_degree(), I.saturation()[0].initial_degree()
            (9, 3)
        """
        return self._route(algorithm).initial_degree()

    # Hilbert series

    @guarded
    def hilbert_numerator(self, grading: Any = None, algorithm: str | None = None) -> Polynomial:
        r"""
        Return the Hilbert series of `R/I` times `(1 - t)^N`, for `N` variables.

        A ``grading``, or ``algorithm="sage"``, is passed to Sage's method.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode.from_graph(graphs.CompleteGraph(4)).product_ideal(4).hilbert_numerator()
            -6*t^6 + 16*t^5 - 11*t^4 + 1
        """
        if self._is_proper() and (grading is not None or self._is_for_sage(algorithm)):
            route(algorithm, "sage")
            plain = self._plain
            if grading is None and self.ring().term_order().name() != "degrevlex":
                # Sage asks for forms that are homogeneous in the weights of the term order.
                ring = self.ring().change_ring(order="degrevlex")
                plain = ring.ideal([ring(f.dict()) for f in plain.gens()])
            with guard(False):
                return plain.hilbert_numerator(grading=grading, algorithm="sage")
        return self._route(algorithm, "sage").hilbert_numerator()

    def hilbert_series(self, grading: Any = None, algorithm: str | None = None) -> Any:
        r"""
        Return the Hilbert series of `R/I`.

        The arguments are those of :meth:`hilbert_numerator`.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: I = ColonCode.from_graph(graphs.CompleteGraph(4)).product_ideal(4)
            sage: t = I.hilbert_series().parent().gen()
            sage: I.hilbert_series() == 1 + 3*t + 6*t^2 + 10*t^3 + 4*t^4 / (1 - t)
            True
        """
        numerator = self.hilbert_numerator(grading, algorithm)
        ring = numerator.parent()
        weights = [1] * self.ring().ngens() if grading is None else grading
        return numerator / ring.prod(1 - ring.gen() ** weight for weight in weights)

    def hilbert_function(self, degree: int, algorithm: str | None = None) -> Integer:
        r"""
        Return the dimension of `R/I` in this degree.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: I = ColonCode.from_graph(graphs.CompleteGraph(4)).product_ideal(4)
            sage: [I.hilbert_function(j) for j in range(7)]
            [1, 3, 6, 10, 4, 4, 4]
        """
        j, last = natural(degree, "the degree"), self.ring().ngens() - 1
        terms = self.hilbert_numerator(algorithm=algorithm).dict().items()
        return Integer(sum(c * comb(j - i + last, last) for i, c in terms if i <= j))

    def hilbert_polynomial(self, algorithm: str | None = None) -> Polynomial:
        r"""
        Return the polynomial that equals :meth:`hilbert_function` in large degrees.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode.from_graph(graphs.CompleteGraph(4))
            sage: C.product_ideal(4).hilbert_polynomial(), C.product_ideal(6).hilbert_polynomial()
            (4, 6*t - 9)
        """
        numerator, height = reduced_numerator(self.hilbert_numerator(algorithm=algorithm))
        ring, dimension = QQ["t"], self.ring().ngens() - height
        binomial = ring.prod(ring.gen() / j + 1 for j in range(1, dimension)) * (dimension > 0)
        return sum((c * binomial(ring.gen() - i) for i, c in numerator.dict().items()), ring.zero())

    @guarded
    def height(self, algorithm: str | None = None) -> Extended:
        r"""
        Return the height, or codimension. It is `\infty` for the unit ideal.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode.from_graph(graphs.CompleteGraph(4))
            sage: [C.product_ideal(s).height() for s in range(8)]
            [+Infinity, 3, 3, 3, 2, 2, 1, 0]
        """
        return self._route(algorithm).height()

    def dimension(self, singular: Any = None, algorithm: str | None = None) -> Integer:
        r"""
        Return the Krull dimension of `R/I`. It is `-1` for the unit ideal.

        The argument ``singular`` of Sage's method is ignored.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode.from_graph(graphs.CompleteGraph(4)).product_ideal(4).dimension()
            1
        """
        height = self.height(singular if isinstance(singular, str) else algorithm)
        return Integer(-1) if height is infinity else self.ring().ngens() - height

    @guarded
    def degree(self, algorithm: str | None = None) -> Integer:
        r"""
        Return the degree of `R/I` as Macaulay2 defines it: its length if that is finite.

        The degree of `I_{d+1}` counts the codewords of least weight, up to scalars.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode(codes.GolayCode(GF(2))).product_ideal(9).degree()
            759
        """
        return Integer(self._route(algorithm).degree())
