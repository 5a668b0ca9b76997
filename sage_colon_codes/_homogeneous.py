"""A homogeneous ideal that builds its generators on first use, and the numbers that describe it."""

from collections.abc import Iterable
from concurrent.futures import Executor
from functools import cached_property
from typing import Any

from sage.misc.latex import latex
from sage.rings.infinity import infinity
from sage.rings.integer import Integer
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal
from sage.rings.rational_field import QQ

from ._common.forms.invariants import (
    coefficient_of_series,
    reduced_numerator,
    require_resolution,
    totals_of,
)
from ._common.inputs.arguments import natural, route
from ._common.printing import Typeset, ring_latex
from ._common.runtime.signals import guard, guarded
from ._common.types import Extended, Ideal, Polynomial, Ring
from ._flats.ideals.operations import FlatsIdeal
from ._routes import Ideals, Representations
from ._singular.fields import takes
from ._singular.ideals import SingularIdeal
from .errors import TooLargeError
from .resolution import MinimalResolution
from .tables import BettiTable


def latex_generators(generators: Iterable[Polynomial]) -> str:
    """Typeset generators in brackets."""
    return rf"\left({', '.join(str(latex(f)) for f in generators)}\right)"


class HomogeneousIdeal(Typeset, MPolynomialIdeal):
    """A Sage ideal whose invariants are computed by the routes in ``_representations``."""

    _is_small = True  # for ``guarded``: its own matrices have a column for each variable
    _representations: Representations

    def _begin(self, ring: Ring) -> None:
        """Initialize this object as an ideal of the ring, whose generators are not yet known."""
        MPolynomialIdeal.__init__(self, ring, [], coerce=False)

    def _representations_of(self, found: Ideals) -> Representations:
        """
        Return this ideal's representations on both routes, starting from the one that was
        ``found``.
        """
        return Representations(found, lambda: SingularIdeal(found.ring, lambda: self._plain, True))

    # Generators

    @cached_property
    @guarded
    def _generators(self) -> tuple[Polynomial, ...]:
        """The minimal generators, which are built on first use. The zero ideal has 0."""
        return tuple(self._expand()) or (self.ring().zero(),)

    def gens(self) -> Any:
        r"""
        Return minimal generators, as a sequence of polynomials. They are built on first use.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode([[1, 0, 1], [0, 1, 1]], QQ).product_ideal(3).gens()
            [x1^2*x2 + x1*x2^2]
        """
        return self._plain.gens()

    def gen(self, i: int) -> Polynomial:
        r"""
        Return the generator number ``i`` of :meth:`gens`, counted from 0.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode([[1, 0, 1], [0, 1, 1]], QQ).product_ideal(2).gen(0)
            x1*x2
        """
        return self._generators[i]

    def ngens(self) -> int:
        r"""
        Return the length of :meth:`gens`.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode([[1, 0, 1], [0, 1, 1]], QQ).point_ideal().ngens()
            1
        """
        if "_generators" not in vars(self) and self._representations.is_star():
            return int(self.betti_numbers()[0])
        return len(self._generators)

    def _expand(self) -> list[Polynomial]:
        """Compute minimal generators of this ideal."""
        return self._representations.minimal_generators()

    @cached_property
    def _plain(self) -> Ideal:
        """This ideal as a plain Sage ideal, on its minimal generators."""
        return MPolynomialIdeal(self.ring(), self._generators, coerce=False)

    def _description(self) -> tuple[str, str] | None:
        """
        Return the text and LaTeX to print in place of the generators, or ``None`` to print the
        generators.
        """
        return None

    def __repr__(self) -> str:  # Sage 9 has no ``_repr_`` on ideals
        description = self._description()
        start = description[0] if description else f"Ideal {self._repr_short()} of"
        return f"{start} {self.ring()}"

    def _latex_(self) -> str:
        """Return LaTeX for this ideal and its ring."""
        description = self._description()
        body = description[1] if description else latex_generators(self.gens())
        return rf"{body} \subseteq {ring_latex(self.ring())}"

    def __bool__(self) -> bool:
        return not self.is_zero()

    def is_zero(self) -> bool:
        r"""
        Return whether this is the zero ideal, as `I_s` is if fewer than `s` forms are non-zero.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode([[1, 0, 1]], field=QQ)
            sage: C.product_ideal(2).is_zero(), C.product_ideal(3).is_zero()
            (False, True)
        """
        return self._representations.is_zero()

    def is_one(self) -> bool:
        r"""
        Return whether this is the unit ideal, as `I_0` is.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode([[1, 0, 1]], field=QQ).product_ideal(0).is_one()
            True
        """
        return self._representations.is_one()

    # Resolutions

    def _graded_betti(
        self, algorithm: str | None, executor: Executor | None, length: int | None
    ) -> dict[tuple[int, int], int]:
        """
        Return the ranks in the resolution of the ideal by step and degree: all, or those of the
        first ``length`` steps.

        Singular may resolve points that the flats route refuses, unless that is plainly hopeless.
        """
        length = None if length is None else natural(length, "length")
        representation = self._representations.for_resolution(algorithm)

        def ranks_by(chosen: Ideals) -> dict[tuple[int, int], int]:
            """Return the wanted ranks, as one route finds them."""
            if length is None:
                return chosen.graded_betti(executor)
            return chosen.first_betti(length, executor) if length else {}

        try:
            return ranks_by(representation)
        except TooLargeError as refusal:
            is_of_points = (
                isinstance(representation, FlatsIdeal) and representation.points is not None
            )
            if not (algorithm is None and is_of_points and takes(self.base_ring())):
                raise
            try:
                self._require_resolution()
            except TooLargeError as of_whole:
                raise (of_whole if length is None else refusal) from None
        return ranks_by(self._representations.singular)

    def _require_resolution(self) -> None:
        """
        Refuse at once to let Singular resolve points or a star configuration whose Hilbert series
        shows that to be hopeless.
        """
        representations = self._representations
        if representations.back_end != "flats":
            return
        flats = representations.flats
        try:
            if not (flats.points or flats.star):
                return
            numerator, regularity = flats.hilbert_numerator(), flats.regularity()
        except TooLargeError:  # Singular may do without these ranks
            return
        require_resolution(numerator, regularity)

    @guarded
    def betti_numbers(
        self,
        algorithm: str | None = None,
        *,
        executor: Executor | None = None,
        length: int | None = None,
    ) -> list[Integer]:
        r"""
        Return the ranks `b_0, b_1, \dots` in the minimal free resolution of `I`.

        `b_0` is the number of generators. The zero ideal gives the empty list. With ``length``,
        only so many ranks are computed: those up to that step in the resolution of `R/I`.

        ALGORITHM:

        ``"flats"`` has a formula for `I_s` and its powers, in the numbers of sets of columns by
        size and rank, and one for the symbolic powers of a star configuration. For points both
        routes take the homology of the Koszul complex. Any other ideal is resolved by Singular.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: I = ColonCode.from_graph(graphs.CompleteGraph(4)).product_ideal(4)
            sage: I.betti_numbers(), I.betti_numbers(algorithm="singular")
            ([11, 16, 6], [11, 16, 6])
            sage: I.betti_numbers(length=2)
            [11, 16]
        """
        return list(map(Integer, totals_of(self._graded_betti(algorithm, executor, length))))

    @guarded
    def betti_table(self, algorithm: str | None = None, *, length: int | None = None) -> BettiTable:
        r"""
        Return the :class:`BettiTable` of `R/I`, as Macaulay2's ``betti res I`` shows it.

        With ``length``, only the columns up to that homological step are computed.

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
        of_ideal = self._graded_betti(algorithm, None, length)
        if self.is_one():
            return BettiTable({})
        return BettiTable({(0, 0): 1, **{(i + 1, j): b for (i, j), b in of_ideal.items()}})

    @guarded
    def regularity(self, algorithm: str | None = None) -> Extended:
        r"""
        Return the Castelnuovo-Mumford regularity of `I`, or `-\infty` for the zero ideal.

        That of `I_s` is `s`.

        ALGORITHM:

        That of points is read off their Hilbert function, and that of any other ideal but `I_s` off
        :meth:`betti_table`.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: I = ColonCode.from_graph(graphs.CompleteGraph(4)).product_ideal(4)
            sage: I.regularity(), I.regularity(algorithm="singular")
            (4, 4)
        """
        return self._representations.for_resolution(algorithm).regularity()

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
        return self._representations.for_resolution(algorithm).projective_dimension()

    @guarded
    def minimal_free_resolution(
        self, algorithm: str | None = None, *, length: int | None = None
    ) -> MinimalResolution:
        r"""
        Return a minimal graded free resolution of `R/I` with its maps, from Singular.

        With ``length``, only the maps up to that homological step are computed.

        ALGORITHM:

        La Scala's ``lres``, whose ranks are checked against the Hilbert series. The first steps
        alone come from Schreyer's ``fres``.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: I = ColonCode.from_graph(graphs.CompleteGraph(4)).product_ideal(4)
            sage: F = I.minimal_free_resolution(); F
            R <-- R(-4)^11 <-- R(-5)^16 <-- R(-6)^6 <-- 0
            sage: (F.matrix(2) * F.matrix(3)).is_zero()
            True
            sage: I.minimal_free_resolution(length=2)
            R <-- R(-4)^11 <-- R(-5)^16 <-- ...
        """
        if route("singular" if algorithm is None else algorithm) == "flats":
            raise ValueError('only algorithm="singular" gives maps; see betti_table() for ranks')
        length = None if length is None else natural(length, "length")
        if not self._representations.is_proper():
            return MinimalResolution(self.ring(), [], rank=int(not self.is_one()))
        if length is None:
            self._require_resolution()
        maps = [] if length == 0 else self._representations.singular.resolution(length)
        return MinimalResolution._first_maps(self.ring(), maps)

    @guarded
    def saturation_index(self, algorithm: str | None = None) -> Integer:
        r"""
        Return the least degree from which `I` agrees with its saturation.

        ALGORITHM:

        ``"flats"`` reads it off the irrelevant component, and ``"singular"`` off the difference of
        the two Hilbert series.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode.from_graph(graphs.CompleteGraph(4))
            sage: [C.product_ideal(s).saturation_index() for s in range(1, 7)]
            [1, 2, 3, 4, 0, 0]
        """
        return Integer(self._representations.chosen(algorithm).saturation_index())

    @guarded
    def initial_degree(self, algorithm: str | None = None) -> Extended:
        r"""
        Return the least degree of a non-zero form in `I`, or `\infty` for the zero ideal.

        ALGORITHM:

        For points, a count of their conditions gives a degree that has a form, and ranks show
        whether a lower one has. Other components are intersected degree by degree [MB]_.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: I = ColonCode(codes.GolayCode(GF(2))).product_ideal(9)
            sage: I.initial_degree(), I.saturation()[0].initial_degree()
            (9, 3)
        """
        return self._representations.chosen(algorithm).initial_degree()

    # Hilbert series

    def _is_for_sage(self, algorithm: str | None) -> bool:
        """Return whether to leave the Hilbert series to Sage, which has it over every field."""
        if not self._representations.is_proper():
            return False
        if algorithm == "singular":
            return not takes(self.base_ring())
        return algorithm == "sage" or (
            algorithm is None and not self._representations.resolves_by_flats()
        )

    def _numerator_by_sage(self, grading: Any) -> Polynomial:
        """
        Return Sage's Hilbert numerator. It is asked in degrevlex, or it would take an order's
        weights as degrees.
        """
        plain = self._plain
        if grading is None and self.ring().term_order().name() != "degrevlex":
            ring = self.ring().change_ring(order="degrevlex")
            plain = ring.ideal([ring(f.dict()) for f in plain.gens()])
        with guard(False):
            return plain.hilbert_numerator(grading=grading, algorithm="sage")

    @guarded
    def hilbert_numerator(self, grading: Any = None, algorithm: str | None = None) -> Polynomial:
        r"""
        Return the Hilbert series of `R/I` times `(1 - t)^N`, for `N` variables.

        A ``grading``, or ``algorithm="sage"``, is passed to Sage's method.

        ALGORITHM:

        It follows from the Betti numbers of `I_s` or of a power of a prime, from the ranks of the
        conditions of points, and otherwise from the leading terms of a Groebner basis.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode.from_graph(graphs.CompleteGraph(4)).product_ideal(4).hilbert_numerator()
            -6*t^6 + 16*t^5 - 11*t^4 + 1
        """
        route(algorithm, "sage")
        if self._is_for_sage(algorithm) or (
            grading is not None and self._representations.is_proper()
        ):
            return self._numerator_by_sage(grading)
        return self._representations.chosen(algorithm, "sage").hilbert_numerator()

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

    @guarded
    def hilbert_function(self, degree: int, algorithm: str | None = None) -> Integer:
        r"""
        Return the dimension of `R/I` in this degree.

        ALGORITHM:

        For points it is one rank. Otherwise it is a coefficient of :meth:`hilbert_series`.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: I = ColonCode.from_graph(graphs.CompleteGraph(4)).product_ideal(4)
            sage: [I.hilbert_function(j) for j in range(7)]
            [1, 3, 6, 10, 4, 4, 4]
        """
        degree = natural(degree, "the degree")
        if self._is_for_sage(algorithm):
            numerator = self._numerator_by_sage(None)
            return Integer(coefficient_of_series(numerator, self.ring().ngens(), degree))
        return Integer(self._representations.chosen(algorithm, "sage").hilbert_function(degree))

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
        ring = QQ["t"]
        dimension = self.ring().ngens() - height
        if not dimension:
            return ring.zero()
        t = ring.gen()
        monomials = ring.prod(t / j + 1 for j in range(1, dimension))  # that many have degree t
        return sum((c * monomials(t - i) for i, c in numerator.dict().items()), ring.zero())

    @guarded
    def height(self, algorithm: str | None = None) -> Extended:
        r"""
        Return the height, or codimension. It is `\infty` for the unit ideal.

        ALGORITHM:

        ``"flats"`` counts the generalized weights from `s` on, or takes the lowest component.
        ``"singular"`` takes the dimension of a Groebner basis, for `I_s` piece by piece.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode.from_graph(graphs.CompleteGraph(4))
            sage: [C.product_ideal(s).height() for s in range(8)]
            [+Infinity, 3, 3, 3, 2, 2, 1, 0]
        """
        return self._representations.chosen(algorithm).height()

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

        ALGORITHM:

        It is read off :meth:`hilbert_numerator`, or added up over the lowest components.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode(codes.GolayCode(GF(2))).product_ideal(9).degree()
            759
        """
        return Integer(self._representations.chosen(algorithm).degree())
