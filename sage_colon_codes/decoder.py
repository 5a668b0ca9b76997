"""Colon decoding inside Sage's framework of encoders, channels and decoders."""

from contextlib import suppress
from typing import Any, ClassVar

import numpy as np
from sage.coding.decoder import Decoder
from sage.coding.linear_code import AbstractLinearCode
from sage.misc.cachefunc import cached_method
from sage.misc.latex import latex
from sage.modules.free_module import FreeModule_ambient_field, VectorSpace
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer
from sage.rings.polynomial import polynomial_element
from sage.structure import element

from ._common.inputs.arguments import check_proof, natural, route
from ._common.types import Code, Given, Module, Vector
from ._upgrade import upgraded
from .code import ColonCode
from .errors import TooLargeError


def _word_and_erasures(received: Given) -> tuple[Given, Given] | None:
    """Return the two parts of what Sage's ``ErrorErasureChannel`` returns, or of its like."""
    words = element.Vector | list | tuple | str | bytes | np.ndarray | polynomial_element.Polynomial
    with suppress(TypeError):  # a polynomial or a sparse array has no length
        if not isinstance(received, element.Vector | str) and len(received) == 2:
            return (received[0], received[1]) if isinstance(received[0], words) else None
    return None


class _Inputs(FreeModule_ambient_field):
    """
    The input space of the decoder: all words, and all pairs of a word and a vector of erasures.
    """

    def __reduce__(self) -> tuple[Any, ...]:
        return VectorSpace, (self.base_ring(), self.degree())

    def __contains__(self, received: object) -> bool:
        if pair := _word_and_erasures(received):
            return pair[0] in self and pair[1] in VectorSpace(GF(2), self.degree())
        return received in VectorSpace(self.base_ring(), self.degree())


class ColonDecoder(Decoder):
    r"""
    The nearest-neighbor decoder by colon ideals, for any Sage linear code.

    It is the default decoder of a :class:`ColonCode`, under the name ``"Colon"``.

    INPUT:

    - ``code`` -- a linear code over an exact field
    - ``max_errors``, ``algorithm``, ``proof`` -- as in :meth:`ColonCode.colon_decode`

    EXAMPLES::

        sage: from sage_colon_codes import ColonDecoder
        sage: C = codes.HammingCode(GF(3), 3)
        sage: D = ColonDecoder(C); D
        Colon decoder for [13, 10] Hamming Code over GF(3)
        sage: c = C.random_element()
        sage: D.decode_to_code(channels.StaticErrorRateChannel(C.ambient_space(), 1)(c)) == c
        True
    """

    _decoder_type: ClassVar[set[str]] = {"always-succeed", "error-erasure", "hard-decision"}

    def __init__(
        self,
        code: Code,
        max_errors: int | None = None,
        algorithm: str | None = None,
        proof: bool = True,
    ) -> None:
        if not isinstance(code, AbstractLinearCode):
            raise TypeError(f"code must be a Sage linear code, not {type(code).__name__}")
        route(algorithm)
        check_proof(proof, max_errors, algorithm)
        self._colon_code = code if isinstance(code, ColonCode) else ColonCode(code)
        self._max_errors = None if max_errors is None else natural(max_errors, "max_errors")
        self._algorithm = algorithm
        self._proof = bool(proof)
        super().__init__(code, code.ambient_space(), code._default_encoder_name)

    def __reduce__(self) -> tuple[Any, ...]:
        return ColonDecoder, (self.code(), self._max_errors, self._algorithm, self._proof)

    def _key(self) -> tuple[Any, ...]:
        """
        Return what tells decoders apart. It has the matrix, since equal codes can have different
        messages.
        """
        matrix = upgraded(self._colon_code.generator_matrix())
        return matrix.base_ring(), matrix, self._max_errors, route(self._algorithm), self._proof

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ColonDecoder) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._colon_code)

    def _repr_(self) -> str:
        """Return the name of the decoder and its code, as text."""
        return f"Colon decoder for {self.code()}"

    def _latex_(self) -> str:
        """Return the name of the decoder and its code, as LaTeX."""
        return rf"\text{{Colon decoder for }}{latex(self.code())}"

    @cached_method
    def input_space(self) -> Module:
        r"""
        Return the code's ambient space, in which a word with a vector of erasures counts too.

        EXAMPLES::

            sage: from sage_colon_codes import ColonDecoder
            sage: C = codes.HammingCode(GF(3), 2)
            sage: V = ColonDecoder(C).input_space()
            sage: V == C.ambient_space(), channels.ErrorErasureChannel(V, 0, 2)(C[1]) in V
            (True, True)
        """
        return _Inputs(self.code().base_ring(), self.code().length())

    def decode_to_code(self, r: Given) -> Vector:
        r"""
        Return the codeword nearest to ``r``.

        INPUT:

        - ``r`` -- a word, or the pair of a word and its erasures that Sage's
          ``ErrorErasureChannel`` returns

        EXAMPLES::

            sage: from sage_colon_codes import ColonDecoder
            sage: C = codes.ReedSolomonCode(GF(11), 10, 4)
            sage: c = C.random_element()
            sage: channel = channels.ErrorErasureChannel(C.ambient_space(), 2, 2)
            sage: ColonDecoder(C).decode_to_code(channel(c)) == c
            True
        """
        word, erasures = _word_and_erasures(r) or (r, ())
        return self._colon_code.colon_decode(
            word, self._max_errors, erasures, algorithm=self._algorithm, proof=self._proof
        )

    def decode_to_message(self, r: Given) -> Vector:
        r"""
        Return the message that the code's default encoder maps to :meth:`decode_to_code`.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode([[2, 2, 2]], field=GF(5))
            sage: C.decoder().decode_to_message(vector(GF(5), [1, 1, 0]))
            (3)
        """
        return self.connected_encoder().unencode(self.decode_to_code(r), nocheck=True)

    def decoding_radius(self, number_erasures: int = 0) -> Integer:
        r"""
        Return how many errors are always corrected beside this many erasures.

        This needs the minimum distance, which decoding does not. If that is out of reach for a
        BCH or Goppa code, its proved bound stands in: further words could not be decoded anyway.

        EXAMPLES::

            sage: from sage_colon_codes import ColonDecoder
            sage: D = ColonDecoder(codes.GolayCode(GF(2)))
            sage: D.decoding_radius(), D.decoding_radius(number_erasures=3)
            (3, 2)
        """
        code = self._colon_code
        try:
            most = code.minimum_distance(self._algorithm) - 1
        except TooLargeError:
            if route(self._algorithm) != "flats" or not code._routes.flats.structure.checks:
                raise
            most = code.distance_bounds(0).lower - 1
        radius = (most - natural(number_erasures, "number_erasures", 0, most)) // 2
        return Integer(radius if self._max_errors is None else min(radius, self._max_errors))


ColonCode._registered_decoders["Colon"] = ColonDecoder
