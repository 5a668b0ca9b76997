"""A graded free resolution, with the methods of Sage's own, which Sage 9 lacks."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import groupby
from typing import Any

from sage.matrix.constructor import matrix
from sage.modules.free_module import FreeModule
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.structure.sage_object import SageObject

from ._common.forms.linear import degree_of
from ._common.inputs.arguments import natural
from ._common.printing import Typeset
from ._common.types import Matrix, Module, Polynomial, Ring
from ._common.versions import onto_cokernel
from ._upgrade import from_saved, to_save, upgraded


class MinimalResolution(Typeset, SageObject):
    r"""
    A minimal graded free resolution `F_0 \leftarrow F_1 \leftarrow \cdots` of `R/I`.

    ``len`` gives the number of maps and ``[i]`` the module `F_i`.
    :meth:`~PrimePowerIntersection.minimal_free_resolution` makes one. If that method was given a
    ``length``, the later steps are unknown, and asking for one of them is an error.

    EXAMPLES::

        sage: from sage_colon_codes import ColonCode
        sage: C = ColonCode([[1, 0, 1], [0, 1, 1]], field=QQ)
        sage: F = C.product_ideal(2).minimal_free_resolution(); F
        R <-- R(-2)^3 <-- R(-3)^2 <-- 0
        sage: len(F), F[1].rank()
        (2, 3)
    """

    _is_whole = True

    def __init__(self, ring: Ring, maps: Iterable[Matrix], rank: int = 1) -> None:
        self._ring = upgraded(ring)
        self._maps = upgraded(tuple(maps))
        self._shifts = [[0] * rank]
        for map_ in self._maps:  # any entry of a column tells its degree
            map_.set_immutable()
            row_of = {j: i for i, j in map_.dict()}
            shifts = self._shifts[-1]
            places = ((row_of[j], j) for j in range(map_.ncols()))
            self._shifts.append([shifts[i] + degree_of(map_[i, j]) for i, j in places])

    @staticmethod
    def _first_maps(ring: Ring, maps: Iterable[Matrix]) -> "MinimalResolution":
        """
        Return the start of the resolution of an ideal that is neither 0 nor 1. It is the whole
        resolution if its last map is injective, which the alternating sum of the ranks shows.
        """
        start = MinimalResolution(ring, maps)
        start._is_whole = not sum((-1) ** i * rank for i, rank in enumerate(start.ranks()))
        return start

    def _require_step(self, i: int) -> None:
        """Raise an error if this step lies beyond the ``length`` that was computed."""
        if i > len(self) and not self._is_whole:
            raise ValueError(f"this resolution was computed only up to length={len(self)}")

    def __reduce__(self) -> tuple[Any, ...]:
        maps = [(m.dimensions(), list(m.dict()), to_save(m.dict().values())) for m in self._maps]
        return _saved_resolution, (self._ring, maps, len(self._shifts[0]), self._is_whole)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, MinimalResolution):
            return False
        same_maps = (self._ring, self._maps) == (other._ring, other._maps)
        return same_maps and (self._shifts, self._is_whole) == (other._shifts, other._is_whole)

    def __hash__(self) -> int:
        return hash((self._ring, len(self)))

    def __len__(self) -> int:
        return len(self._maps)

    def __getitem__(self, i: int) -> Module:
        return FreeModule(self._ring, len(self.shifts(i)))

    def __iter__(self) -> Iterator[Module]:
        return (self[i] for i in range(len(self) + 1))

    @cached_property
    def _onto_target(self) -> Any:
        """The map from the first free module onto ``R/I``."""
        return onto_cokernel(self.matrix(1).dense_matrix())

    def _chain(self, plus: str, arrow: str, power: str, dots: str) -> str:
        """Write the modules in a row, with these signs and this format of an exponent."""

        def summand(shift: int, rank: int) -> str:
            """Return the text of a free module of this rank, generated in one degree."""
            return "R" + (f"(-{shift})" if shift else "") + (power % rank if rank > 1 else "")

        modules = [
            plus.join(summand(shift, len(list(run))) for shift, run in groupby(sorted(shifts)))
            for shifts in self._shifts
        ]
        return arrow.join([*filter(None, modules), "0" if self._is_whole else dots])

    def _repr_(self) -> str:
        """Return the free modules in a row, as text."""
        return self._chain(" + ", " <-- ", "^%d", "...")

    def _latex_(self) -> str:
        """Return the free modules in a row, as LaTeX."""
        return self._chain(r" \oplus ", r" \leftarrow ", "^{%d}", r"\cdots")

    def shifts(self, i: int) -> list[int]:
        r"""
        Return the degrees of the generators of `F_i`.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode([[1, 0, 1], [0, 1, 1]], field=QQ)
            sage: C.product_ideal(2).minimal_free_resolution().shifts(2)
            [3, 3]
        """
        self._require_step(natural(i, "i"))
        return list(self._shifts[i]) if i <= len(self) else []

    def ranks(self) -> list[int]:
        r"""
        Return the ranks of `F_0, F_1, \dots`.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode([[1, 0, 1], [0, 1, 1]], field=QQ)
            sage: C.product_ideal(2).minimal_free_resolution().ranks()
            [1, 3, 2]
        """
        return [len(shifts) for shifts in self._shifts]

    def matrix(self, i: int) -> Matrix:
        r"""
        Return the matrix of `F_i \to F_{i-1}`, which acts on columns, for `i \ge 1`.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode([[1, 0, 1], [0, 1, 1]], field=QQ)
            sage: F = C.product_ideal(2).minimal_free_resolution()
            sage: F.matrix(1) * F.matrix(2)
            [0 0]
        """
        if natural(i, "i", least=1) <= len(self):
            return self._maps[i - 1]
        self._require_step(i)
        return matrix(self._ring, len(self.shifts(i - 1)), 0)

    def differential(self, i: int) -> Any:
        r"""
        Return the map `F_i \to F_{i-1}` of free modules, or for `i = 0` the map onto `R/I`.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode([[1, 0, 1], [0, 1, 1]], field=QQ)
            sage: F = C.product_ideal(2).minimal_free_resolution()
            sage: F.differential(1)(F.differential(2)(F[2].gen(0)))
            (0)
        """
        if not natural(i, "i"):
            return self._onto_target
        return self[i].hom(self.matrix(i).dense_matrix().transpose(), self[i - 1])

    def target(self) -> Module:
        r"""
        Return `R/I`, as a quotient of `F_0`.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode([[1, 0, 1], [0, 1, 1]], field=QQ)
            sage: F = C.product_ideal(2).minimal_free_resolution()
            sage: F.target() is F.differential(0).codomain()
            True
        """
        return self._onto_target.codomain()

    def betti(self, i: int, a: int | None = None) -> dict[int, int] | int:
        r"""
        Return the number of generators of `F_i` in degree ``a``, or a dictionary for all degrees.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode([[1, 0, 1], [0, 1, 1]], field=QQ)
            sage: F = C.product_ideal(2).minimal_free_resolution()
            sage: F.betti(1), F.betti(2, 3)
            ({2: 3}, 2)
        """
        return dict(Counter(self.shifts(i))) if a is None else self.shifts(i).count(a)

    def K_polynomial(self, names: str | None = None) -> Polynomial:
        r"""
        Return the numerator of the Hilbert series, as a Laurent polynomial like Sage's.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode([[1, 0, 1], [0, 1, 1]], field=QQ)
            sage: F = C.product_ideal(2).minimal_free_resolution()
            sage: F.K_polynomial()
            2*t^3 - 3*t^2 + 1
        """
        self._require_step(len(self) + 1)
        ring = (
            LaurentPolynomialRing(ZZ, "t", 1)
            if names is None
            else LaurentPolynomialRing(ZZ, names=names)
        )
        return sum(
            ((-1) ** i * ring.gen() ** a for i, shifts in enumerate(self._shifts) for a in shifts),
            ring.zero(),
        )

    def chain_complex(self) -> Any:
        r"""
        Return the resolution as one of Sage's chain complexes.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode([[1, 0, 1], [0, 1, 1]], field=QQ)
            sage: F = C.product_ideal(2).minimal_free_resolution()
            sage: F.chain_complex().differential(2) == F.matrix(2)
            True
        """
        from sage.homology.chain_complex import ChainComplex

        maps = {i: self.matrix(i) for i in range(1, len(self) + 1)} or {1: self.matrix(1)}
        return ChainComplex(maps, base_ring=self._ring, degree_of_differential=-1)


# Saved files call this, so its name and arguments may not change.


def _saved_resolution(ring: Ring, maps: list[Any], rank: int, is_whole: bool) -> MinimalResolution:
    """Rebuild a resolution. Each map is given by its shape, its places and its entries there."""
    ring = upgraded(ring)
    matrices = [
        matrix(ring, *shape, dict(zip(places, from_saved(ring, entries), strict=True)), sparse=True)
        for shape, places, entries in maps
    ]
    if is_whole:
        return MinimalResolution(ring, matrices, rank)
    return MinimalResolution._first_maps(ring, matrices)
