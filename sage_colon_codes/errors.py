"""The errors that this package adds to Sage's."""

from collections.abc import Iterable
from typing import Any

from sage.coding.decoder import DecodingError

from ._upgrade import upgraded


class AmbiguousDecodingError(DecodingError):
    r"""
    Several codewords are equally near the received word.

    The attribute ``neighbors`` is the sorted list of them.

    EXAMPLES::

        sage: from sage_colon_codes import AmbiguousDecodingError, ColonCode
        sage: C = ColonCode([[1, 1, 1, 1]], field=GF(2))
        sage: try:
        ....:     C.colon_decode([1, 1, 0, 0])
        ....: except AmbiguousDecodingError as error:
        ....:     print(error.neighbors)
        [(0, 0, 0, 0), (1, 1, 1, 1)]
    """

    def __init__(self, message: str, neighbors: Iterable[Any] = ()) -> None:
        super().__init__(message)
        self.neighbors = upgraded(list(neighbors))

    def __reduce__(self) -> tuple[Any, ...]:
        return AmbiguousDecodingError, (str(self), self.neighbors)


class TooLargeError(RuntimeError):
    r"""
    A computation would pass one of the limits in :data:`options`.

    The message says all that the attributes hold:

    - ``option``, ``estimate`` -- the name of the limit, and the size that passes it
    - ``lower_bound``, ``upper_bound`` -- what a search had proved about the
      weight that it was looking for, or ``None``
    - ``best_word`` -- the lightest codeword found, or the nearest one to the
      received word, or ``None``

    EXAMPLES::

        sage: from sage_colon_codes import ColonCode, TooLargeError, options
        sage: C = ColonCode(codes.BinaryReedMullerCode(2, 6).generator_matrix())
        sage: try:
        ....:     with options(max_steps=10^5):
        ....:         C.minimum_distance()
        ....: except TooLargeError as error:
        ....:     print(error.option, error.lower_bound <= 16 <= error.upper_bound)
        max_steps True
    """

    def __init__(
        self,
        message: str,
        option: str | None = None,
        estimate: int | None = None,
        lower_bound: int | None = None,
        upper_bound: int | None = None,
        best_word: Any = None,
    ) -> None:
        super().__init__(message)
        self.option = option
        self.estimate = estimate
        self.lower_bound = lower_bound
        self.upper_bound = upper_bound
        self.best_word = upgraded(best_word)

    def __reduce__(self) -> tuple[Any, ...]:
        proved = (self.lower_bound, self.upper_bound, self.best_word)
        return TooLargeError, (str(self), self.option, self.estimate, *proved)
