"""A linear code as a list of linear forms."""

import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from copy import copy
from functools import cache, partial
from math import inf
from numbers import Integral, Number
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, cast
from weakref import WeakKeyDictionary

from sage.coding.decoder import DecodingError
from sage.coding.extended_code import ExtendedCode
from sage.coding.goppa_code import GoppaCode
from sage.coding.hamming_code import HammingCode
from sage.coding.linear_code import AbstractLinearCode, LinearCode
from sage.coding.punctured_code import PuncturedCode
from sage.coding.reed_muller_code import BinaryReedMullerCode, QAryReedMullerCode
from sage.coding.subfield_subcode import SubfieldSubcode
from sage.matrix.constructor import matrix
from sage.misc.latex import latex
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer
from sage.rings.polynomial import polynomial_element
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.structure import element

from ._common import costs
from ._common.forms import schur, sources
from ._common.forms.evaluation import values_of_degree, values_of_functions
from ._common.forms.forms import Forms
from ._common.forms.linear import (
    kernel_in_echelon_form,
    linear_forms,
    prime_of_point,
    row_basis,
    scaled_point,
)
from ._common.forms.relations import rank_of
from ._common.inputs.arguments import check_proof, natural, non_negative, route
from ._common.inputs.keys import in_order, key_over
from ._common.inputs.matrices import (
    as_matrix,
    as_positions,
    as_subcode,
    as_word,
    from_entries,
    frozen,
    require_dense,
    require_memory,
)
from ._common.inputs.points import as_functions, as_points, as_quotients
from ._common.printing import Typeset, counted, field_name
from ._common.runtime.meter import Meter
from ._common.runtime.refusals import add_advice, replace_best_word, require
from ._common.runtime.signals import guard, guarded, is_small
from ._common.types import Code, Field, Given, Matrix, Polynomial, Ring, Scalar, Vector
from ._flats.cosets import coset_weights, covering_radius
from ._flats.search.algebraic.checks import goppa_parity_checks
from ._flats.search.order_bound import OrderBound
from ._flats.search.proof import designed_distance
from ._flats.search.structure import Origin
from ._flats.search.words import LightWords
from ._inherited import AnyFieldCode, derived_code
from ._routes import Routes, Weights
from ._singular.session import factorization
from ._upgrade import upgraded
from .errors import AmbiguousDecodingError, TooLargeError
from .ideals import PrimePower, PrimePowerIntersection
from .product_ideal import ProductIdeal
from .tables import BettiTable, ProductIdealTable

if TYPE_CHECKING:
    from .augmented import AugmentedCode


class _Bounds(NamedTuple):
    """The fields of ``DistanceBounds``."""

    lower: Integer
    upper: Integer
    word: Vector


class DistanceBounds(_Bounds):
    """The bounds that :meth:`ColonCode.distance_bounds` has proved, and its lightest codeword."""

    __slots__ = ()

    def __new__(cls, lower: Integer, upper: Integer, word: Vector) -> "DistanceBounds":
        return super().__new__(cls, lower, upper, upgraded(word))


class _Decoding(NamedTuple):
    """The arguments of a decoding, as :meth:`ColonCode.nearest_neighbors` takes them."""

    radius: int | None
    max_errors: int | None
    algorithm: str | None
    executor: Executor | None
    proof: bool

    def bound(self) -> int | None:
        """Return the distance beyond which no codeword is wanted, if one is given."""
        given = {"radius": self.radius, "max_errors": self.max_errors}
        return min((natural(x, name) for name, x in given.items() if x is not None), default=None)


def _origin_of(code: Code) -> Origin:
    """Return what one of Sage's codes tells of its structure."""
    if isinstance(code, ColonCode):
        return code._routes.origin
    if not isinstance(code, PuncturedCode | ExtendedCode | SubfieldSubcode):
        is_reed_muller = isinstance(code, BinaryReedMullerCode | QAryReedMullerCode)
        points = partial(_points_of_reed_muller, code) if is_reed_muller else None
        return Origin(code, designed=designed_distance(code), points=points)
    columns: list[int | None] | None = None
    n = code.original_code().length()
    if isinstance(code, PuncturedCode):
        columns = [j for j in range(n) if j not in code.punctured_positions()]
    elif isinstance(code, ExtendedCode):
        columns = [*range(n), None]
    parent = cache(lambda: ColonCode(code.original_code())._routes.flats.structure)
    return Origin(code, parent, columns, points=_origin_of(code.original_code()).points_on(columns))


def _points_of_reed_muller(code: Code) -> Matrix:
    """Return the points of one of Sage's Reed-Muller codes as columns, in Sage's order."""
    field, m = code.base_ring(), code.number_of_variables()
    return matrix(field, code.length(), m, list(field**m)).transpose()


def _generator_matrix_of(code: Code) -> Matrix:
    """
    Return the generator matrix of one of Sage's codes, unless it is too large for the memory.

    That of a Goppa or Hamming code is computed directly, since Sage is slow to find it.
    """
    if dimension := getattr(code, "_dimension", None):  # otherwise Sage would need the matrix
        require_memory("the generator matrix", code.base_ring(), dimension, code.length())
    is_sages_own = code.generator_matrix.__module__.startswith("sage.")  # and not a subclass's
    if is_sages_own and isinstance(code, GoppaCode):
        return kernel_in_echelon_form(goppa_parity_checks(code))
    if is_sages_own and isinstance(code, HammingCode):
        return kernel_in_echelon_form(code.parity_check_matrix())
    return code.generator_matrix()


def _check_ring(ring: Ring, rows: Matrix) -> None:
    """Refuse all but a polynomial ring over the rows' field, with a variable for each."""
    field = rows.base_ring()
    k = rows.nrows()
    if not isinstance(ring, MPolynomialRing_base) or (ring.base_ring(), ring.ngens()) != (field, k):
        raise ValueError(f"ring must be a polynomial ring in {counted(k, 'variable')} over {field}")


class ColonCode(Typeset, AnyFieldCode):
    r"""
    A linear code over an exact field, whose columns are linear forms.

    Methods that compute take ``algorithm``: ``"flats"``, the default, or ``"singular"``,
    the paper's method. Searches take ``executor``, a
    :class:`concurrent.futures.Executor` on which ``"flats"`` runs its long stages.

    INPUT:

    - ``generator`` -- a matrix of Sage, NumPy, SciPy or GAP, a Sage linear code or vector
      space, or a list of rows. It is kept as given; of dependent rows, the first that span
      are kept.
    - ``field`` -- the field, if the entries do not name it
    - ``ring`` -- the polynomial ring of the forms, with a variable for each row of
      ``generator``; by default `K[x_1, \dots, x_k]`

    EXAMPLES::

        sage: from sage_colon_codes import ColonCode
        sage: C = ColonCode([[1, 0, 0, 1, 1, 0], [0, 1, 0, 1, 0, 1], [0, 0, 1, 0, 1, 1]], GF(2))
        sage: C
        [6, 3] colon code over GF(2)
        sage: C.colon_decode([0, 1, 1, 1, 0, 0])
        (0, 1, 1, 1, 1, 0)
        sage: ColonCode([[1, 0, 1]])
        Traceback (most recent call last):
        ...
        ValueError: the entries name no field; give one, as in field=GF(2) or field=QQ
    """

    _registered_encoders: ClassVar[dict[str, Any]] = dict(LinearCode._registered_encoders)
    _registered_decoders: dict[str, Any] = {}  # noqa: RUF012 (decoder.py adds "Colon")

    _kind = "colon"
    _forms: Forms
    _given_rows: Matrix  # with those that depend on others

    def __init__(
        self,
        generator: Given,
        field: Field = None,
        ring: Ring = None,
        *,
        _origin: Origin | None = None,
    ) -> None:
        if isinstance(generator, list) and upgraded(field) is not field:  # as in a saved file
            generator, field, ring = upgraded((generator, field, ring))
        # One of Sage's codes tells its structure, unless it is taken over another field.
        is_code = isinstance(generator, AbstractLinearCode)
        keeps_field = is_code and field in (None, generator.base_ring())
        origin = _origin or _origin_of(generator if keeps_field else None)
        if isinstance(generator, ColonCode) and field is None and ring is None:
            generator, ring = generator._given_rows, generator._forms.given_ring
        elif is_code:
            generator = _generator_matrix_of(generator)
        with guard(True):
            rows = as_matrix(generator, field)
        if rows.is_zero():
            raise ValueError("the zero code has no linear forms; give a matrix of positive rank")
        if ring is not None:
            _check_ring(ring, rows)
        self._given_rows = rows
        self._is_small = is_small(rows)
        with guard(self._is_small):
            self._forms = Forms(rows, ring)
            super().__init__(self._forms.basis, "Colon", ColonCode, origin.code)
        self._routes = Routes(self._forms, self, origin)
        self._ideals: dict[int, ProductIdeal] = {}
        self._points: WeakKeyDictionary[Weights, list[Vector]] = WeakKeyDictionary()
        self._last_punctured: tuple[frozenset[int], ColonCode] | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        """
        Return the data that define the code, with the origin from which its structure is found.
        """
        field = self.base_ring()
        ring = self._forms.given_ring
        if (checks := self._routes.origin.checks) is not None:
            return _saved_checks, (field, checks.dimensions(), checks.dict(), ring)
        rows = [row.list() for row in self._forms.coefficients.rows()]
        if isinstance(source := self._source, GoppaCode):
            return _saved_goppa, (rows, field, ring, source._generating_pol, source._defining_set)
        if derivation := self._derivation():
            return _saved_derived, (rows, field, ring, derivation)
        designed = self._routes.origin.designed
        if (points := self._routes.origin.points) is not None:
            coordinates = [column.list() for column in points().columns()]
            return _saved_points, (rows, field, ring, coordinates, designed)
        if designed > 1:
            return _saved_designed, (rows, field, ring, designed)
        return ColonCode, (rows, field, ring)

    def _repr_(self) -> str:
        """Return the length, the dimension and the field of the code, as text."""
        field = field_name(self.base_ring())
        return f"[{self.length()}, {self.dimension()}] {self._kind} code over {field}"

    def _latex_(self) -> str:
        """Return the length, the dimension and the field of the code, as LaTeX."""
        field = latex(self.base_ring())
        return rf"[{self.length()}, {self.dimension()}]\text{{ {self._kind} code over }}{field}"

    @staticmethod
    def from_parity_check(H: Given, field: Field = None) -> "ColonCode":
        r"""
        Return the code of the words `c` with `H c = 0`, with its matrix in echelon form.

        The checks may be dependent, and are given as a generator matrix is. The code keeps them,
        and if they are binary and sparse, its searches use them.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode.from_parity_check(["110", "011"], GF(2)).generator_matrix()
            [1 1 1]
        """
        checks = as_matrix(H, field)
        n = checks.ncols()
        # The rank may take long, and can only make the matrix larger.
        require_dense("the generator matrix", checks.base_ring(), n, n - checks.nrows())
        rank = rank_of(checks)
        if rank == n:
            raise ValueError(
                f"the checks have rank {n} in length {n}, and leave only the zero word"
            )
        require_dense("the generator matrix", checks.base_ring(), n, n - rank)
        return _of_checks(checks)

    @staticmethod
    def from_linear_forms(forms: Given) -> "ColonCode":
        r"""
        Return the code whose columns are these forms, with its ideals in their ring.

        INPUT:

        - ``forms`` -- a list of linear forms, which may repeat or be zero, and need not span.
          A dictionary gives each form with its multiplicity, and so does a factorization. A
          single polynomial is factored, and must be a product of linear forms.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: R.<x, y> = QQ[]
            sage: C = ColonCode.from_linear_forms([x, x, y, x + y]); C
            [4, 2] colon code over Rational Field
            sage: C.product_ideal(4).gens()
            [x^3*y + x^2*y^2]
            sage: ColonCode.from_linear_forms({x: 2, y: 3, x + y: 1}).length()
            6
            sage: ColonCode.from_linear_forms(x^2 * (x + y)).linear_forms()
            [x + y, x, x]
        """
        if isinstance(forms, MPolynomial | polynomial_element.Polynomial):
            forms = factorization(forms)
        coefficients, ring = sources.of_linear_forms(forms)
        return ColonCode(coefficients, ring=ring)

    @staticmethod
    def from_arrangement(arrangement: Any) -> "ColonCode":
        r"""
        Return the code of a central hyperplane arrangement, moved to the origin.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode.from_arrangement(hyperplane_arrangements.braid(3)); C
            [3, 2] colon code over Rational Field
            sage: C.linear_forms()
            [t1 - t2, t0 - t1, t0 - t2]
        """
        coefficients, ring = sources.of_arrangement(arrangement)
        return ColonCode(coefficients, ring=ring)

    @staticmethod
    def from_matroid(matroid: Any, field: Field = None) -> "ColonCode":
        r"""
        Return the code of a linear matroid's representation.

        A regular or graphic matroid is taken over ``field``, by default `\QQ`.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode.from_matroid(matroids.PG(2, 2)).weight_hierarchy()
            [4, 6, 7]
        """
        return ColonCode(*sources.of_matroid(matroid, field))

    @staticmethod
    def from_graph(graph: Any, field: Field = None) -> "ColonCode":
        r"""
        Return the cut space of a graph over ``field``, by default `\GF{2}`.

        The columns follow ``graph.edges(sort=False)``. The supports of the lightest
        codewords are the smallest non-empty cuts.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode.from_graph(graphs.PetersenGraph())
            sage: C.minimum_distance(), len(C.minimum_weight_points())
            (3, 10)
        """
        return ColonCode(sources.of_graph(graph), GF(2) if field is None else field)

    @staticmethod
    def from_evaluation(points: Given, polynomials: Given, field: Field = None) -> "ColonCode":
        r"""
        Return the code of the values of polynomials at points.

        The code keeps its points, and its searches use the :meth:`order_bound` that they give.

        INPUT:

        - ``points`` -- tuples, vectors or rational points of a scheme, or elements of the field
          for points on a line. They may repeat. A scheme over a finite field stands for all its
          rational points. A projective point is taken with the coordinates that Sage prints.
        - ``polynomials`` -- polynomials, Laurent polynomials or rational functions, in a ring with
          a variable for each coordinate. Each gives a row. An integer `d` stands for all monomials
          of degree at most `d` or, for Sage's projective points, of degree `d`.
        - ``field`` -- the field, if neither the points nor the polynomials name it

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: R.<x, y> = GF(16)[]
            sage: curve = [(a, b) for a in GF(16) for b in GF(16) if b^4 + b == a^5]
            sage: monomials = [x^i * y^j for i in range(10) for j in range(4) if 4*i + 5*j <= 37]
            sage: C = ColonCode.from_evaluation(curve, monomials); C
            [64, 32] colon code over GF(16)
            sage: C.minimum_distance()
            27
            sage: ColonCode.from_evaluation(ProjectiveSpace(GF(3), 2).rational_points(), 2)
            [13, 6] colon code over GF(3)
        """
        with guard(True):
            if isinstance(polynomials, Number):
                degree = natural(polynomials, "the degree")
                given = as_points(points, field, [])
                rows = values_of_degree(given, degree)
            else:
                functions = as_functions(polynomials)
                given = as_points(points, field, functions)
                rows = values_of_functions(given, as_quotients(functions, given))
        if rows.is_zero():
            raise ValueError("all the polynomials vanish at all the points, so the code is zero")
        return ColonCode(rows, _origin=Origin(points=lambda: given.coordinates))

    def evaluation_points(self) -> Sequence[Vector]:
        r"""
        Return the point of each column, as an immutable vector.

        A code has points if :meth:`from_evaluation` or :meth:`schur_power` made it, or if it wraps
        one of Sage's Reed-Muller codes. Its minors, punctured codes and Schur products keep them. A
        wrapped Reed-Solomon code gives what Sage's method of this name gives.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode.from_evaluation(GF(2)^2, 1).delete([1]).evaluation_points()
            [(0, 0), (0, 1), (1, 1)]
        """
        if self._routes.origin.points is None and hasattr(self._source, "evaluation_points"):
            return cast(Sequence[Vector], self._source.evaluation_points())
        return [frozen(copy(point)) for point in self._evaluation_points().columns()]

    def _evaluation_points(self) -> Matrix:
        """Return the points of an evaluation code as columns, and refuse any other code."""
        if self._routes.origin.points is None:
            raise ValueError(
                "this code was not made from points, and a matrix does not tell them; make it "
                "with ColonCode.from_evaluation(points, polynomials)"
            )
        return self._routes.origin.points()

    def schur_product(self, other: Code) -> Code:
        r"""
        Return the span of the products, entry by entry, of words of this code and of ``other``.

        If one of the two codes has :meth:`evaluation_points`, the product keeps them. A product
        that is zero is returned as Sage's zero code.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C, D = (ColonCode.from_evaluation(GF(7), d) for d in (1, 2))
            sage: C.schur_product(D) == ColonCode.from_evaluation(GF(7), 3)
            True
        """
        if not isinstance(other, AbstractLinearCode):
            raise TypeError(f"expected a linear code, not {other!r:.60}")
        if other.length() != self.length() or other.base_ring() is not self.base_ring():
            raise ValueError(f"the codes must have one length and one field: {self}, and {other}")
        with guard(self._is_small):
            rows = schur.schur_product(self._generator_matrix, _generator_matrix_of(other))
        if not rows.nrows():
            return LinearCode(matrix.identity(self.base_ring(), self.length())).dual_code()
        points = self._routes.origin.points or _origin_of(other).points
        return ColonCode(rows, _origin=Origin(points=points))

    @guarded
    def schur_power(self, d: int) -> "ColonCode":
        r"""
        Return `C^{(d)}`, the code of the values of all forms of degree `d` on the columns.

        This is the Reed-Muller-type code of the columns. If they are distinct projective points,
        its dimension is their Hilbert function, and its :meth:`weight_hierarchy` is their
        generalized minimum distance function `\delta(d, r)` [CSTVV]_. Its :meth:`evaluation_points`
        are those of this code, or else the columns.

        ALGORITHM:

        Repeated squaring, which keeps the first products that are independent. Once the forms
        separate the points, any higher power is written down at once.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode(codes.HammingCode(GF(3), 3).dual_code())
            sage: [C.schur_power(d).minimum_distance() for d in range(6)]
            [13, 9, 6, 3, 2, 1]
            sage: C.schur_power(10^20)
            [13, 13] colon code over GF(3)
        """
        columns = self._generator_matrix
        rows = schur.schur_power(columns, natural(d, "the degree"))
        return ColonCode(
            rows, _origin=Origin(points=self._routes.origin.points or (lambda: columns))
        )

    def dual_code(self) -> Code:
        r"""
        Return the dual code, which keeps the rows that this one was given as its checks.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode.from_graph(graphs.PetersenGraph()).dual_code().minimum_distance()
            5
        """
        is_everything = self.dimension() == self.length()
        return super().dual_code() if is_everything else _of_checks(self._given_rows)

    # Forms and ideals

    def polynomial_ring(self) -> Ring:
        r"""
        Return the ring of the linear forms.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode([[1, 0, 1], [0, 1, 1]], field=QQ).polynomial_ring()
            Multivariate Polynomial Ring in x1, x2 over Rational Field
        """
        return self._forms.ring

    def linear_forms(self) -> list[Polynomial]:
        r"""
        Return the linear form `L_j` of each column.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode([[1, 0, 1], [0, 1, -1]], field=QQ).linear_forms()
            [x1, x2, x1 - x2]
        """
        return linear_forms(self.polynomial_ring(), self._forms.coefficients)

    def product_ideal(self, s: int) -> ProductIdeal:
        r"""
        Return the :class:`ProductIdeal` `I_s` of all products of `s` of the forms.

        `I_0` is the unit ideal, and `I_s = 0` for `s > n`.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode([[1, 0, 1], [0, 1, 1]], field=QQ).product_ideal(2).gens()
            [x1*x2, x1^2 + x1*x2, x1*x2 + x2^2]
        """
        s = natural(s, "s")
        if s not in self._ideals:
            self._ideals[s] = ProductIdeal(self._routes, s)
        return self._ideals[s]

    @guarded
    def product_ideal_table(
        self, algorithm: str | None = None, *, executor: Executor | None = None
    ) -> ProductIdealTable:
        r"""
        Return the height, degree and Betti numbers of every non-zero `I_s`.

        ALGORITHM:

        ``"flats"`` counts the sets of columns by size and rank once, as for
        :meth:`tutte_polynomial`, and each row is then a formula. ``"singular"`` resolves each
        ideal.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode.from_graph(graphs.CompleteGraph(4)).product_ideal_table()
            s height degree b_0 b_1 b_2
            1      3      1   3   3   1
            2      3      4   6   8   3
            3      3     10  10  15   6
            4      2      4  11  16   6
            5      2     15   6   5   .
            6      1      6   1   .   .
        """
        if route(algorithm) == "flats":
            self._routes.flats.matroid.rank_counts(executor)  # every row is then a formula
        ideals = map(self.product_ideal, range(1, self._forms.effective_length + 1))
        return ProductIdealTable(
            (s, ideal.height(algorithm), ideal.degree(algorithm), ideal.betti_numbers(algorithm))
            for s, ideal in enumerate(ideals, 1)
        )

    @guarded
    def point_ideal(self) -> PrimePowerIntersection:
        r"""
        Return the ideal of the non-zero columns, as points of projective space.

        A point that occurs `m` times is a fat point of multiplicity `m`. If the code was given
        dependent rows and no ``ring``, the points lie in the smaller space of the rows that were
        kept, and a warning says so.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode([[1, 0, 2, 1], [0, 1, 2, 1]], QQ).point_ideal().gen(0).factor()
            x2 * x1 * (x1 - x2)^2
            sage: ColonCode(codes.HammingCode(GF(2), 3)).point_ideal().degree()
            7
        """
        ring = self.polynomial_ring()
        if (given := self._given_rows.nrows()) > ring.ngens():
            warnings.warn(
                f"the {given} given rows have rank {ring.ngens()}, so the points are taken in "
                f"P^{ring.ngens() - 1}, which changes their ideal and its Betti table; for points "
                f"of P^{given - 1}, give ColonCode a ring= with {given} variables",
                stacklevel=3,  # beyond the frame of ``guarded``
            )
        key = key_over(self.base_ring())
        columns = filter(None, self._forms.coefficients.columns())
        points = Counter(key(scaled_point(column)) for column in columns)
        terms = len(points) * ring.ngens() * costs.ideals.bulk_of_term(ring.ngens())
        require("the primes of the points", "max_terms", terms)
        powers = [PrimePower(prime_of_point(ring, point), m) for point, m in points.items()]
        return PrimePowerIntersection(powers)

    def _minor(self, columns: Given, contracted: bool) -> "ColonCode":
        """
        Return the code without these columns, in the same ring: their deletion, or their
        contraction.
        """
        listed = [columns] if isinstance(columns, Integral) else columns
        lost = {natural(j, "a column", 0, self.length() - 1) for j in listed}
        kept = [j for j in range(self.length()) if j not in lost]
        rows = self._forms.coefficients
        if contracted:
            echelon = row_basis(rows.matrix_from_columns(sorted(lost)).transpose())
            rows = rows - echelon.transpose() * rows.matrix_from_rows(echelon.pivots())
        rows = rows.matrix_from_columns(kept)
        return ColonCode(rows, ring=self.polynomial_ring(), _origin=self._routes.child(kept))

    def delete(self, columns: Iterable[int]) -> "ColonCode":
        r"""
        Return the code `C \setminus J` of the other forms, in the same ring and coordinates.

        Columns count from 0. Some form must remain that is not zero.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode([[1, 0, 0, 1, 1, 0], [0, 1, 0, 1, 0, 1], [0, 0, 1, 0, 1, 1]], GF(2))
            sage: C.delete([0]).linear_forms()
            [x2, x3, x1 + x2, x1 + x3, x2 + x3]
            sage: C.product_ideal(4).quotient(C.linear_forms()[0]) == C.delete([0]).product_ideal(3)
            True
        """
        return self._minor(columns, contracted=False)

    def contract(self, columns: Iterable[int]) -> "ColonCode":
        r"""
        Return the code `C / J` of the other forms modulo these, in the same ring and coordinates.

        Its words are those of `C` that vanish on the columns, without them. Each independent form
        of `J` removes its first variable from the others.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode([[1, 0, 0, 1, 1, 0], [0, 1, 0, 1, 0, 1], [0, 0, 1, 0, 1, 1]], GF(2))
            sage: L = C.linear_forms()[3]; L, C.contract([3]).linear_forms()
            (x1 + x2, [x2, x2, x3, x2 + x3, x2 + x3])
            sage: C.product_ideal(4) + L == C.contract([3]).product_ideal(4) + L
            True
        """
        return self._minor(columns, contracted=True)

    def punctured(self, L: Given) -> Code:
        r"""
        Return the code without the columns ``L``, as Sage does.

        It has a new basis, so its variables are new coordinates under the old names.
        :meth:`delete` keeps the coordinates, as identities between ideals need.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode([[1, 0, 0, 1, 1, 0], [0, 1, 0, 1, 0, 1], [0, 0, 1, 0, 1, 1]], GF(2))
            sage: C.punctured([0]).linear_forms()
            [x1, x2, x3, x1 + x2 + x3, x1 + x2]
        """
        return super().punctured(L)

    # Light codewords

    def _subcode(self, given: Given) -> Matrix:
        """
        Return a basis of the subcode that was given as ``relative_to``, or ``None`` if none was.
        """
        return None if given is None else as_subcode(given, self._generator_matrix)

    def _weights(self, algorithm: str | None, relative_to: Given) -> Weights:
        """
        Return the named route to the words outside ``relative_to``, which may bring sparse checks
        of its own.
        """
        checks = relative_to._routes.origin.checks if isinstance(relative_to, ColonCode) else None
        if checks is not None and checks.base_ring() is not self.base_ring():
            checks = None
        return self._routes.weights(algorithm, self._subcode(relative_to), checks)

    @guarded
    def minimum_distance(
        self,
        algorithm: str | None = None,
        *,
        relative_to: Given = None,
        executor: Executor | None = None,
    ) -> Integer:
        r"""
        Return the minimum distance `d`: the greatest `s` for which `I_s` has no zeros.

        The algorithms ``"gap"`` and ``"guava"`` are Sage's.

        Here and below, ``relative_to`` is a proper subcode `D`, as a code or as rows that span
        it. Only the words outside `D` then count.

        ALGORITHM:

        ``"flats"`` is Brouwer and Zimmermann's search on information sets [Grassl]_. It takes turns
        with the bounds from the code's structure, with the :meth:`order_bound` of an evaluation
        code and, on sparse binary checks, with clusters [DKP]_. ``"singular"`` finds the first `s`
        for which `I_{s+1}` lacks a form of its degree [T]_, piece by piece if the ideal is large.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode(codes.BinaryReedMullerCode(2, 6)).minimum_distance()
            16
            sage: ColonCode([[1, 0, 1, 1], [0, 1, 1, 2]], QQ).minimum_distance("singular")
            3
            sage: C = ColonCode([[1, 1, 0, 0, 0], [0, 0, 1, 1, 1]], GF(2))
            sage: C.minimum_distance(), C.minimum_distance(relative_to=[[1, 1, 0, 0, 0]])
            (2, 3)
        """
        if route(algorithm, "gap", "guava") in ("gap", "guava"):
            self._require_finite(f"algorithm={algorithm!r}")
            if relative_to is not None:
                raise ValueError(f"algorithm={algorithm!r} finds no relative distance")
            with guard(False):
                return Integer(LinearCode(self._generator_matrix).minimum_distance(algorithm))
        return Integer(self._weights(algorithm, relative_to).minimum_distance(executor))

    @guarded
    def distance_bounds(
        self,
        max_steps: float | None = 10**9,
        *,
        relative_to: Given = None,
        executor: Executor | None = None,
    ) -> DistanceBounds:
        r"""
        Return the bounds on `d` that about this much work proves. It never refuses.

        A step takes about a nanosecond, and ``None`` sets no limit. What earlier calls on
        this code have proved is kept.

        OUTPUT: the named tuple ``(lower, upper, word)``, where the codeword ``word`` has
        weight ``upper``

        ALGORITHM:

        The search of :meth:`minimum_distance`. Once its end is out of reach, the steps that are
        left go to random information sets [LB]_, [Stern]_.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode(random_matrix(GF(2), 100, 200))
            sage: lower, upper, word = C.distance_bounds(10^8)
            sage: lower < upper == word.hamming_weight()
            True
        """
        steps = inf if max_steps is None else non_negative(max_steps, "max_steps")
        words = cast(LightWords, self._weights("flats", relative_to))
        lower, upper, word = words.distance_bounds(steps, executor)
        return DistanceBounds._make((Integer(lower), Integer(upper), word))

    @guarded
    def minimum_weight_points(
        self,
        algorithm: str | None = None,
        *,
        relative_to: Given = None,
        executor: Executor | None = None,
    ) -> list[Vector]:
        r"""
        Return the zeros of `I_{d+1}`: the messages of the lightest codewords, up to scalars.

        OUTPUT: a sorted list of immutable vectors, each with last non-zero entry 1

        ALGORITHM:

        ``"flats"`` runs the search of :meth:`minimum_distance` until it has met every word of
        weight `d`. ``"singular"`` saturates `I_{d+1}` and decomposes it, as in Section 2.2 of
        [AT]_, piece by piece if the ideal is large.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode([[1, 0, 1], [0, 1, 2]], field=QQ)
            sage: C.minimum_weight_points()
            [(-2, 1), (0, 1), (1, 0)]
            sage: C.minimum_weight_points(algorithm="singular")
            [(-2, 1), (0, 1), (1, 0)]
        """
        words = self._weights(algorithm, relative_to)
        if words not in self._points:
            self._points[words] = in_order(words.points(executor), self.base_ring())
        return list(self._points[words])

    @guarded
    def minimum_weight_codewords(
        self,
        algorithm: str | None = None,
        *,
        relative_to: Given = None,
        executor: Executor | None = None,
    ) -> list[Vector]:
        r"""
        Return the codeword of each of the :meth:`minimum_weight_points`, in their order.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode([[1, 0, 1], [0, 1, 2]], field=QQ).minimum_weight_codewords()
            [(-2, 1, 0), (0, 1, 2), (1, 0, 1)]
        """
        points = self.minimum_weight_points(algorithm, relative_to=relative_to, executor=executor)
        return [frozen(point * self._generator_matrix) for point in points]

    def colon_degree(
        self, row: int, algorithm: str | None = None, *, executor: Executor | None = None
    ) -> Integer:
        r"""
        Return `\deg(I_{d+1} : x_j) = \alpha_d(C) - \alpha_d(C_j)`, the count of Corollary 2.5.

        `C_j` is the code without row `j`, and the empty scheme has degree 0. If the count
        is not 0, it is the number of nearest neighbors of that row in `C_j`.

        INPUT:

        - ``row`` -- the index of the row, from 0 as in Sage; its variable is ``x{row + 1}``

        ALGORITHM:

        The colon keeps those of the :meth:`minimum_weight_points` at which `x_j` is not 0, and
        these are counted.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode([[1, 1, 0, 0, 0], [0, 0, 1, 1, 1]], field=GF(2))
            sage: C.colon_degree(0), C.colon_degree(1)
            (1, 0)
        """
        row = natural(row, "row", 0, self.dimension() - 1)
        points = self.minimum_weight_points(algorithm, executor=executor)
        return Integer(sum(1 for point in points if point[row]))

    @guarded
    def generalized_weight(
        self,
        r: int,
        algorithm: str | None = None,
        *,
        relative_to: Given = None,
        executor: Executor | None = None,
    ) -> Integer:
        r"""
        Return `d_r`, the least size of the support of a subcode of dimension `r`.

        For `r` near 1 or `k` this is far cheaper than :meth:`weight_hierarchy`. Relative to `D`,
        only the subcodes that meet `D` in 0 count.

        ALGORITHM:

        ``"flats"`` adds one light word after another to chains of subcodes, in the code and in its
        dual [Wei]_, unless it is cheaper to count all sets of columns by rank. For an evaluation
        code it also looks for a subcode that meets the :meth:`order_bound`. ``"singular"`` finds
        the first `s` for which `I_{s+1}` has height at most `k - r`.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode(codes.BinaryReedMullerCode(2, 5)).generalized_weight(2)
            12
        """
        subcode = self._subcode(relative_to)
        r = natural(r, "r", 1, self.dimension() - (0 if subcode is None else subcode.nrows()))
        return Integer(self._weights(algorithm, relative_to).generalized_weight(r, executor))

    @guarded
    def weight_hierarchy(
        self,
        algorithm: str | None = None,
        *,
        relative_to: Given = None,
        executor: Executor | None = None,
    ) -> list[Integer]:
        r"""
        Return the generalized Hamming weights `d_1, \dots, d_k`.

        Relative to `D` there are `k - \dim D` of them.

        ALGORITHM:

        That of :meth:`generalized_weight`. By Wei's duality the first weights of the code and of
        its dual settle all of them [Wei]_.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode(codes.GolayCode(GF(3))).weight_hierarchy()
            [6, 8, 9, 10, 11, 12]
        """
        return list(map(Integer, self._weights(algorithm, relative_to).weight_hierarchy(executor)))

    @guarded
    def order_bound(self, r: int = 1) -> Integer:
        r"""
        Return the order bound on `d_r`, for a code that has :meth:`evaluation_points`.

        This is Feng and Rao's lower bound in the form of Andersen and Geil [AG]_. It is at least
        the footprint bound of the same term order. It equals `d_r` for Reed-Muller and Cartesian
        codes, and is at least Goppa's bound for the one-point codes on a Hermitian or norm-trace
        curve. On projective points it is often weak.

        ALGORITHM:

        The result is the greatest bound over four term orders. Two go by degree, and two by the
        pole orders that the equations of the points suggest.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode.from_evaluation(GF(7)^2, 5); C
            [49, 21] colon code over GF(7)
            sage: [C.order_bound(r) for r in (1, 2, 3, 21)]
            [14, 20, 21, 49]
        """
        r = natural(r, "r", 1, self.dimension())
        self._evaluation_points()
        order = cast(OrderBound, self._routes.flats.structure.order)
        with Meter("the order bound") as meter:
            return Integer(order.prove(range(r, r + 1), meter)[0])

    @guarded
    def matroid_betti_table(self) -> BettiTable:
        r"""
        Return Johnsen and Verdure's :class:`BettiTable` of the code [JV]_.

        It is the table of the Stanley-Reisner ring of the matroid of a check matrix. The ideal of
        that ring has a variable for each column, and a generator for each minimal support of a
        codeword. The least degree in column `r` of the table is `d_r`.

        ALGORITHM:

        The supports of the subcodes are listed, and `\beta_{i,j}` is the sum of the Moebius numbers
        of those of size `j` and dimension `i`. The tables of direct summands are multiplied, and an
        MDS code has a formula.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode(codes.HammingCode(GF(2), 3)).matroid_betti_table()
                   0  1  2  3  4
            total: 1 14 42 42 13
                0: 1  .  .  .  .
                1: .  .  .  .  .
                2: .  7  .  .  .
                3: .  7 42 42 13
        """
        return BettiTable(self._routes.flats.matroid.stanley_reisner_betti)

    @guarded
    def weight_distribution(
        self, algorithm: str | None = None, *, executor: Executor | None = None
    ) -> list[Integer]:
        r"""
        Return the number of codewords of each weight from 0 to `n`, over a finite field.

        The algorithms ``"gap"``, ``"leon"`` and ``"binary"`` are Sage's. There is no
        ``"singular"``.

        ALGORITHM:

        The words of the code or of its dual are weighed, as packed words or by the Walsh-Hadamard
        transform. Where it is cheaper, only the light words of both are counted, and MacWilliams'
        identities give the rest [HP]_. Over a large field the weights follow from
        :meth:`tutte_polynomial` [Greene]_.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode([[1, 0, 1, 1], [0, 1, 1, 2]], field=GF(1009)).weight_distribution()
            [1, 0, 0, 4032, 1014048]
        """
        self._require_finite("weight_distribution()")
        if route(algorithm, "gap", "leon", "binary", singular=False) != "flats":
            with guard(False):
                return list(LinearCode(self._generator_matrix).weight_distribution(algorithm))
        units = self.base_ring().order() - 1
        points = self.higher_weight_distribution(1, executor=executor)
        return [Integer(1), *(units * count for count in points[1:])]

    spectrum = weight_distribution

    @guarded
    def higher_weight_distribution(
        self, r: int, *, executor: Executor | None = None
    ) -> list[Integer]:
        r"""
        Return how many subcodes of dimension `r` have each size of support from 0 to `n`.

        The field must be finite.

        ALGORITHM:

        The subcodes of the code or of its dual are listed by their echelon forms, or the numbers
        follow from the sets of columns of rank at most `k - r` [Greene]_.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode(codes.GolayCode(GF(2))).higher_weight_distribution(2)[:15]
            [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 35420, 0, 170016]
        """
        self._require_finite("higher_weight_distribution()")
        r = natural(r, "r", 0, self.dimension())
        return list(map(Integer, self._routes.flats.matroid.subcode_distribution(r, executor)))

    @guarded
    def tutte_polynomial(
        self, algorithm: str | None = None, *, executor: Executor | None = None
    ) -> Polynomial:
        r"""
        Return the Tutte polynomial of the columns, in `\ZZ[x, y]`.

        There is no algorithm ``"singular"``.

        ALGORITHM:

        Deletion and contraction, with equal minors merged [SIT]_ or plainly. Over a small field it
        may be cheaper to list all subcodes [Greene]_.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode.from_graph(graphs.CompleteGraph(4)).tutte_polynomial()
            x^3 + y^3 + 3*x^2 + 4*x*y + 3*y^2 + 2*x + 2*y
        """
        route(algorithm, singular=False)
        return self._routes.flats.matroid.tutte_polynomial(executor)

    @guarded
    def coset_weight_distribution(self) -> list[Integer]:
        r"""
        Return how many cosets have each least weight from 0 to `n`, over a finite field.

        This takes a table with an entry for each of the `q^{n-k}` cosets.

        ALGORITHM:

        The table has the least weight of each syndrome on the columns so far, and is lowered by the
        multiples of one column after another.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode(codes.GolayCode(GF(2))).coset_weight_distribution()[:6]
            [1, 24, 276, 2024, 1771, 0]
        """
        self._require_finite("coset_weight_distribution()")
        counts = coset_weights(self._routes.flats.structure)
        return list(map(Integer, counts + [0] * (self.length() + 1 - len(counts))))

    def covering_radius(self) -> Integer:
        r"""
        Return the greatest distance `d_w` of a word from the code, over a finite field.

        ALGORITHM:

        It is `n - k` for a Reed-Solomon code of length at most `q`, and for any code with
        `\binom{n}{n-k-1} \le q`. Otherwise it is the last weight in
        :meth:`coset_weight_distribution`.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode(codes.GolayCode(GF(3))).covering_radius()
            3
        """
        self._require_finite("covering_radius()")
        return Integer(covering_radius(self._routes.flats.structure))

    # Decoding

    def encode(
        self, word: Given, encoder_name: str | None = None, *args: Any, **kwargs: Any
    ) -> Vector:
        r"""
        Return the codeword of a message, which may be given in any way that a word may.

        A polynomial stands for its coefficients. Further arguments go to the encoder.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode([[1, 0, 1], [0, 1, 1]], GF(2))
            sage: C.encode([1, 1]), C.encode("01")
            ((1, 1, 0), (0, 1, 1))
        """
        encoder = self.encoder(encoder_name, *args, **kwargs)
        space = encoder.message_space()
        if not (isinstance(word, element.Vector) and word in space):
            word = as_word(word, self.base_ring(), self.dimension(), "message")
        return encoder.encode(word)

    def augment(self, w: Vector) -> "AugmentedCode":
        r"""
        Return the :class:`AugmentedCode` `C^w`, which has the word ``w`` as one more row.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: A = ColonCode([[1, 1, 1]], field=QQ).augment([5, 5, 7])
            sage: A.linear_forms()
            [x1 + 5*T, x1 + 5*T, x1 + 7*T]
            sage: A.colon_ideal().gens()
            [x1 + 5*T]
        """
        from .augmented import AugmentedCode

        return AugmentedCode(self, w)

    def _without(self, erased: frozenset[int]) -> tuple[list[int], "ColonCode"]:
        """
        Return the columns that are not erased, and the punctured code on them, which keeps the
        messages.
        """
        kept = [j for j in range(self.length()) if j not in erased]
        last = self._last_punctured
        if last is None or last[0] != erased:
            rest = self._generator_matrix.matrix_from_columns(kept)
            if rest.rank() < self.dimension():
                raise DecodingError(
                    f"the erasures leave the codeword undetermined: the other columns have rank "
                    f"{rest.rank()}, and the code has dimension {self.dimension()}"
                )
            last = self._last_punctured = erased, ColonCode(rest, _origin=self._routes.child(kept))
        return kept, last[1]

    def nearest_neighbors(
        self,
        w: Vector,
        radius: int | None = None,
        *,
        max_errors: int | None = None,
        erasures: Iterable[int] = (),
        algorithm: str | None = None,
        executor: Executor | None = None,
    ) -> list[Vector]:
        r"""
        Return all codewords nearest to ``w``, or all within ``radius``, sorted and immutable.

        The other arguments are those of :meth:`colon_decode`. Over an infinite field a
        large radius holds infinitely many codewords, which is a ``ValueError``.

        ALGORITHM:

        That of :meth:`colon_decode`. Within a radius `t`, the errors are all zeros of
        `I_{t+1}(C^w)` at which `T` is not 0.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode([[1, 1, 1, 1]], field=GF(5))
            sage: C.nearest_neighbors([1, 1, 2, 2])
            [(1, 1, 1, 1), (2, 2, 2, 2)]
            sage: C.nearest_neighbors([1, 1, 1, 2], radius=3)
            [(1, 1, 1, 1), (2, 2, 2, 2)]
        """
        how = _Decoding(radius, max_errors, algorithm, executor, proof=True)
        return self._neighbors(w, erasures, how)

    @guarded
    def _neighbors(self, w: Vector, erasures: Iterable[int], how: _Decoding) -> list[Vector]:
        """Return the sorted codewords that a decoding asks for."""
        word = as_word(w, self.base_ring(), self.length())
        if erased := as_positions(erasures, self.length()):
            return in_order(self._beside_erasures(word, erased, how), self.base_ring())
        bound = how.bound()
        try:
            if how.proof or bound is None:
                words = self._routes.words(how.algorithm)
                errors = words.errors(word, bound, how.radius is None, how.executor)
            else:
                errors = self._routes.flats.some_error(word, bound, how.executor)
        except TooLargeError as error:
            if lent := ", ".join(map(repr, self._lent_decoders())):
                add_advice(error, f"Sage's code lends its own to decoder(): {lent}.")
            raise
        if not errors and how.max_errors is not None:
            raise DecodingError(f"no codeword lies within distance {bound} of the word")
        return in_order((frozen(word - error) for error in errors), self.base_ring())

    def _beside_erasures(
        self, word: Vector, erased: frozenset[int], how: _Decoding
    ) -> list[Vector]:
        """Decode in the punctured code, and give each codeword its erased entries again."""
        kept, punctured = self._without(erased)

        def restored(codeword: Vector) -> Vector:
            """Return the codeword that has the message of a word of the punctured code."""
            return frozen(punctured.unencode(codeword, nocheck=True) * self._generator_matrix)

        try:
            return list(map(restored, punctured._neighbors([word[j] for j in kept], (), how)))
        except TooLargeError as error:
            if error.best_word is not None:
                replace_best_word(error, restored(error.best_word))
            raise

    def colon_decode(
        self,
        w: Vector,
        max_errors: int | None = None,
        erasures: Iterable[int] = (),
        *,
        algorithm: str | None = None,
        executor: Executor | None = None,
        proof: bool = True,
    ) -> Vector:
        r"""
        Return the one codeword nearest to ``w``, as an immutable vector.

        A tie raises :class:`AmbiguousDecodingError`. With more errors than the code
        corrects, the nearest codeword can be another one than was sent.

        INPUT:

        - ``w`` -- the received word, over the code's field or a subfield: a vector, a list, an
          array, a string of digits, a polynomial of degree below `n` or, over `\GF{256}`, ``bytes``
        - ``max_errors`` -- raise Sage's ``DecodingError`` if no codeword is this near
        - ``erasures`` -- positions to ignore, or a mask of `n` flags
        - ``proof`` -- if false, return the first codeword within ``max_errors`` that seeded random
          information sets meet. That reaches far more errors, but the codeword need not be the
          nearest or the only one. When the steps run out, that is a :class:`TooLargeError`.

        ALGORITHM:

        ``"singular"`` takes `I_{t+1}(C^w) : T^t` for `t = 0, 1, \dots` until it has a zero, as in
        Corollary 3.2 of [AT]_, piece by piece if the ideal is large. ``"flats"`` searches the coset
        of `w` on information sets [Grassl]_. It takes turns with the key equation [Massey]_ where
        the code has algebraic checks, with clusters [DKP]_ where it has sparse ones, and with
        majority voting [FR]_ up to half the :meth:`order_bound` where it has points. Erased
        columns are punctured first.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode([[1, 0, 1, 1, 1], [0, 1, 1, 2, 3]], field=GF(5))
            sage: C.colon_decode([1, 1, 2, 3, 0])
            (1, 1, 2, 3, 4)
            sage: C.colon_decode([0, 0, 0, 3, 4], erasures=[0, 1, 2], algorithm="singular")
            (1, 1, 2, 3, 4)
            sage: C.colon_decode([1, 1, 2, 3, 0], max_errors=0)
            Traceback (most recent call last):
            ...
            DecodingError: no codeword lies within distance 0 of the word
            sage: C = ColonCode(random_matrix(GF(2), 75, 150))
            sage: w = channels.StaticErrorRateChannel(C.ambient_space(), 15)(C.random_element())
            sage: (w - C.colon_decode(w, max_errors=15, proof=False)).hamming_weight() <= 15
            True
        """
        check_proof(proof, max_errors, algorithm)
        how = _Decoding(None, max_errors, algorithm, executor, proof)
        neighbors = self._neighbors(w, erasures, how)
        if len(neighbors) > 1:
            message = f"{len(neighbors)} codewords are equally near the word; see .neighbors"
            tie = AmbiguousDecodingError(message)
            tie.neighbors = neighbors
            raise tie
        return neighbors[0]

    def decode_to_message(
        self, word: Vector, decoder_name: str | None = None, *args: Any, **kwargs: Any
    ) -> Vector:
        r"""
        Return the message of the decoded word. Further arguments go to the decoder.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode([[2, 2, 2]], field=QQ).decode_to_message([6, 6, 1], max_errors=1)
            (3)
        """
        return self.unencode(self.decode_to_code(word, decoder_name, *args, **kwargs))

    # Pictures

    def _drawn(self) -> tuple[Matrix, Callable[[], list[Vector]]]:
        """
        Return the matrix of the lines to draw, and a function that finds the points to single out.
        """
        return self._generator_matrix, list

    def plot_arrangement(self, **options: Any) -> Any:
        r"""
        Draw the lines `L_j = 0` and the minimum-weight points, for three real variables.

        The line at infinity is chosen to miss every marked point. For an augmented code
        the points of the errors are singled out. The forms are numbered from 0, as in
        :meth:`linear_forms` and :meth:`delete`. ``options`` go to Sage's ``show``.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode.from_graph(graphs.CompleteGraph(4), QQ).plot_arrangement()
            Graphics object consisting of ... graphics primitives
        """
        from .display._pictures import arrangement

        rows, errors = self._drawn()
        return arrangement(rows, errors, self.minimum_weight_points, options)

    def plot_supports(self, **options: Any) -> Any:
        r"""
        Draw the supports of the :meth:`minimum_weight_codewords` as the rows of a grid.

        Each column is labelled by its form `L_j`. Forms and codewords are numbered from 0, as in
        :meth:`linear_forms` and :meth:`delete`. ``options`` go to Sage's ``show``.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode(codes.HammingCode(GF(2), 3)).plot_supports()
            Graphics object consisting of ... graphics primitive...
        """
        from .display._pictures import supports

        return supports(self.minimum_weight_codewords(), options)


def _of_checks(checks: Matrix, ring: Ring = None) -> ColonCode:
    """
    Return the code that passes these checks, with its matrix in echelon form. It keeps the checks.
    """
    rows = kernel_in_echelon_form(checks)
    return ColonCode(rows, ring=ring, _origin=Origin(checks=checks))


# Saved files call these, so their names and arguments may not change.


def _saved_checks(
    field: Field, shape: tuple[int, int], entries: dict[tuple[int, int], Scalar], ring: Ring
) -> ColonCode:
    """Rebuild a saved code from the non-zero entries of its checks."""
    field, entries, ring = upgraded((field, entries, ring))
    return _of_checks(from_entries(field, shape, entries), ring)


def _saved_derived(rows: Given, field: Field, ring: Ring, derivation: dict[str, Any]) -> ColonCode:
    """Rebuild a saved code that was punctured or extended from another."""
    return ColonCode(rows, field, ring, _origin=_origin_of(derived_code(derivation)))


def _saved_designed(rows: Given, field: Field, ring: Ring, distance: int) -> ColonCode:
    """Rebuild a saved code whose family has a designed distance."""
    return ColonCode(rows, field, ring, _origin=Origin(designed=distance))


def _saved_goppa(
    rows: Given, field: Field, ring: Ring, polynomial: Polynomial, points: list[Scalar]
) -> ColonCode:
    """Rebuild a saved Goppa code from its rows, its polynomial and its points."""
    return ColonCode(rows, field, ring, _origin=Origin(GoppaCode(*upgraded((polynomial, points)))))


def _saved_points(
    rows: Given, field: Field, ring: Ring, points: list[list[Scalar]], distance: int
) -> ColonCode:
    """Rebuild a saved evaluation code from its rows, its points and any designed distance."""
    coordinates = matrix(upgraded(field), len(points), len(points[0]), upgraded(points)).transpose()
    origin = Origin(designed=distance, points=lambda: coordinates)
    return ColonCode(rows, field, ring, _origin=origin)
