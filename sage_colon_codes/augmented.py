"""A code with a received word as one more row."""

from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from copy import copy
from typing import Any

from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ._common.forms.linear import error_point
from ._common.inputs.arguments import route
from ._common.inputs.fields import unused_names
from ._common.inputs.matrices import as_word, frozen
from ._common.runtime.signals import guard, guarded
from ._common.types import Code, Ideal, Matrix, Vector
from ._upgrade import upgraded
from .code import ColonCode
from .display.explanation import Explanation
from .ideals import PrimePowerIntersection


class AugmentedCode(ColonCode):
    r"""
    The code `C^w` that a code `C` and a word `w` span, in the variables of `C` and `T`.

    If `w` is a codeword this equals `C`, and its forms still have the variable `T`.
    :meth:`ColonCode.augment` makes one.

    EXAMPLES:

    Example 2.7 of the paper, value for value::

        sage: from sage_colon_codes import ColonCode
        sage: G = matrix(GF(2), [[1, 0, 0, 1, 1, 0], [0, 1, 0, 1, 0, 1], [0, 0, 1, 0, 1, 1]])
        sage: C = ColonCode(G, ring=GF(2)["x, y, z"])
        sage: A = C.augment([0, 1, 1, 1, 0, 0])
        sage: A.generator_matrix()
        [1 0 0 1 1 0]
        [0 1 0 1 0 1]
        [0 0 1 0 1 1]
        [0 1 1 1 0 0]
        sage: A.linear_forms()
        [x, y + T, z + T, x + y + T, x + z, y + z]
        sage: A.product_ideal(1).height("singular"), A.product_ideal(2).height("singular")
        (4, 3)
        sage: A.error_weight("singular"), (C.minimum_distance("singular") - 1) / 2
        (1, 1)
        sage: A.colon_ideal("singular").gens()
        [x, y + T, z + T]
        sage: A.minimum_weight_points("singular")
        [(0, 1, 1, 1)]
        sage: A.errors("singular")
        [(0, 0, 0, 0, 1, 0)]
    """

    _kind = "augmented"

    def __init__(self, code: Code, w: Vector) -> None:
        code = code if isinstance(code, ColonCode) else ColonCode(code)
        field = code.base_ring()
        if isinstance(w, list) and upgraded(field) is field:  # as in a saved file
            w = upgraded(w)
        self._original = code
        self._word = frozen(copy(as_word(w, field, code.length())))
        self._errors: dict[str, list[Vector]] = {}
        names = code._forms.variable_names()
        names += unused_names(["T"], field, names)
        with guard(code._is_small):
            ring = PolynomialRing(field, len(names), names)
            super().__init__(
                code._forms.coefficients.stack(self._word),
                ring=ring,
                _origin=code._routes.child(word=self._word),
            )

    def __reduce__(self) -> tuple[Any, ...]:
        return AugmentedCode, (self._original, self._word.list())

    def original_code(self) -> ColonCode:
        r"""
        Return the code `C`.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode([[1, 1, 1]], field=QQ).augment([5, 5, 7]).original_code()
            [3, 1] colon code over Rational Field
        """
        return self._original

    def received_word(self) -> Vector:
        r"""
        Return the word `w`.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode([[1, 1, 1]], field=QQ).augment([5, 5, 7]).received_word()
            (5, 5, 7)
        """
        return self._word

    @guarded
    def error_weight(
        self, algorithm: str | None = None, *, executor: Executor | None = None
    ) -> Integer:
        r"""
        Return `d_w`, the distance from `w` to `C`.

        It is the least `t` for which `I_{t+1}(C^w) : T^t` has zeros.

        ALGORITHM:

        That of :meth:`ColonCode.colon_decode`, up to the first nearest codeword.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode([[1, 1, 1]], field=QQ).augment([5, 6, 7]).error_weight()
            2
        """
        if known := self._errors.get(route(algorithm)):
            return Integer(known[0].hamming_weight())
        return Integer(self._original._routes.words(algorithm).error_weight(self._word, executor))

    @guarded
    def errors(
        self, algorithm: str | None = None, *, executor: Executor | None = None
    ) -> list[Vector]:
        r"""
        Return `w - c` for each of the :meth:`nearest_neighbors` `c`, in their order.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode([[1, 1, 1]], field=QQ).augment([5, 5, 7]).errors()
            [(0, 0, 2)]
        """
        chosen = route(algorithm)
        if chosen not in self._errors:
            neighbors = self.nearest_neighbors(algorithm=chosen, executor=executor)
            self._errors[chosen] = [frozen(self._word - c) for c in neighbors]
        return list(self._errors[chosen])

    def _drawn(self) -> tuple[Matrix, Callable[[], list[Vector]]]:
        """
        Return the matrix of the lines to draw, and a function that finds the points of the errors.
        """
        rows = self._original.generator_matrix().stack(self._word)
        return rows, lambda: [error_point(rows, error) for error in self.errors()]

    @guarded
    def colon_ideal(
        self, algorithm: str | None = None, *, executor: Executor | None = None
    ) -> Ideal:
        r"""
        Return the :class:`PrimePowerIntersection` `I_{d_w+1}(C^w) : T^{d_w}`.

        Its zeros are the points `[-m, 1]`, for the message `m` of each nearest codeword.

        ALGORITHM:

        The colon is radical. So it is the intersection of the primes of the points that
        :meth:`ColonCode.colon_decode` finds on the same route.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode([[1, 1, 1, 1]], field=QQ)
            sage: C.augment([5, 5, 5, 7]).colon_ideal().gens()
            [x1 + 5*T]
            sage: C.augment([5, 5, 7, 7]).colon_ideal(algorithm="singular").gen(0).factor()
            (x1 + 5*T) * (x1 + 7*T)
        """
        words = self._original._routes.words(algorithm)
        return PrimePowerIntersection._of(words.colon_ideal(self._word, self._forms, executor))

    def nearest_neighbors(
        self, w: Vector = None, radius: int | None = None, **kwargs: Any
    ) -> list[Vector]:
        r"""
        Return the codewords of `C` that are nearest to the received word.

        The arguments are those of :meth:`ColonCode.nearest_neighbors`. Another word ``w``
        is decoded in `C^w` itself, as in any code.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode([[1, 1, 1, 1]], field=QQ).augment([5, 5, 7, 7]).nearest_neighbors()
            [(5, 5, 5, 5), (7, 7, 7, 7)]
        """
        return super().nearest_neighbors(w, radius, **kwargs)

    def _neighbors(self, w: Vector, *arguments: Any) -> list[Vector]:
        """Without another word, decode the received one in the original code."""
        if w is None:
            return ColonCode._neighbors(self._original, self._word, *arguments)
        return super()._neighbors(w, *arguments)

    def colon_decode(
        self,
        w: Vector = None,
        max_errors: int | None = None,
        erasures: Iterable[int] = (),
        **kwargs: Any,
    ) -> Vector:
        r"""
        Return the one codeword of `C` that is nearest to the received word.

        The arguments are those of :meth:`ColonCode.colon_decode`. Another word ``w`` is
        decoded in `C^w` itself, as in any code.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode(codes.GolayCode(GF(2), extended=False))
            sage: c = C.encode(vector(GF(2), [1, 0] * 6))
            sage: w = c + vector(GF(2), 23, {2: 1, 11: 1, 19: 1})
            sage: C.augment(w).colon_decode(algorithm="singular") == c
            True
        """
        return super().colon_decode(w, max_errors, erasures, **kwargs)

    @guarded
    def explain(self, algorithm: str | None = None) -> Explanation:
        r"""
        Return the steps of the decoding, as in Example 2.7, with text and LaTeX forms.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode([[1, 1, 1]], field=QQ).augment([5, 5, 7]).explain()
            Word:         w = (5, 5, 7)
            Matrix G^w:   [1 1 1]
                          [5 5 7]
            Linear forms: x1 + 5*T, x1 + 5*T, x1 + 7*T
            Heights:      ht I_1 = 2, ht I_2 = 1, so d_w = 1
            Colon ideal:  I_2 : T = (x1 + 5*T)
            Point:        [-5 : 1]
            Error:        (0, 0, 2)
            Codeword:     (5, 5, 5)
            Message:      (5)
        """
        return Explanation(self, algorithm)
