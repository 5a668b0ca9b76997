"""The methods of Sage's ``LinearCode`` that assume a finite field, made safe for any field."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from sage.categories.modules import Modules
from sage.coding.extended_code import ExtendedCode
from sage.coding.linear_code import AbstractLinearCode, LinearCode
from sage.coding.punctured_code import PuncturedCode
from sage.rings.infinity import infinity
from sage.rings.integer import Integer

from ._support.inputs import frozen
from ._support.keys import with_monic_denominators
from ._support.types import Code, Extended, Matrix

#: These count or list codewords, or ask GAP to.
_FINITE_ONLY = """
    __getitem__ __iter__ __len__ assmus_mattson_designs automorphism_group_gens binomial_moment
    canonical_representative characteristic_polynomial chinen_polynomial cosetGraph
    divisor galois_closure is_galois_closed is_permutation_equivalent list
    module_composition_factors permutation_automorphism_group support weight_enumerator
    zeta_function zeta_polynomial
""".split()

#: These return a new code, which should know as much as the old one.
_CONSTRUCTIONS = """
    construction_x direct_sum dual_code extended_code intersection juxtapose permuted_code
    product_code punctured shortened u_u_plus_v_code
""".split()

_FINITE_DECODERS = ("InformationSet", "NearestNeighbor", "Syndrome")


class AnyFieldCode(LinearCode):
    """
    A ``LinearCode`` that keeps its generator matrix, and may lie over an infinite field.

    If it was made from one of Sage's codes, it lends that ``source``'s own methods and decoders.
    """

    _source: Code = None

    _registered_decoders: dict[str, Any]

    def __init__(
        self, generator: Matrix, decoder: str, rebuild: Callable[[Code], Code], source: Code
    ) -> None:
        # LinearCode.__init__ would replace the matrix by its echelon form in Sage 10.
        field = generator.base_ring()
        AbstractLinearCode.__init__(self, field, generator.ncols(), "GeneratorMatrix", decoder)
        self._generator_matrix = generator
        self._dimension = Integer(generator.nrows())
        self._minimum_distance = None
        self._rebuild = rebuild
        self._source = source
        if not field.is_finite():
            self._unset_category()
            self._init_category_(Modules(field).FiniteDimensional().WithBasis().Facade().Infinite())
            decoders = self._registered_decoders.items()
            self._registered_decoders = {n: d for n, d in decoders if n not in _FINITE_DECODERS}

    def __getattr__(self, name: str) -> Any:
        """Fall back on the public methods of the source."""
        try:
            return super().__getattr__(name)
        except AttributeError:
            if name.startswith("_") or not hasattr(type(self._source), name):
                raise
            return getattr(self._source, name)

    def decoder(self, decoder_name: str | None = None, *args: Any, **kwargs: Any) -> Any:
        r"""
        Return a decoder by its name. Those of the Sage code that this was made from serve too.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode(codes.ReedSolomonCode(GF(7), 6, 2)).decoder("Gao")
            Gao decoder for [6, 2, 5] Reed-Solomon Code over GF(7)
        """
        if decoder_name in self._lent_decoders():
            return self._source.decoder(decoder_name, *args, **kwargs)
        return super().decoder(decoder_name, *args, **kwargs)

    def _lent_decoders(self) -> list[str]:
        """Return the names of the decoders that only the source has."""
        theirs = () if self._source is None else self._source.decoders_available()
        return [name for name in theirs if name not in self._registered_decoders]

    def _derivation(self) -> dict[str, Any] | None:
        """Return the state that saves how one of these codes was punctured or extended."""
        if not isinstance(self._source, PuncturedCode | ExtendedCode):
            return None
        original = self._source.original_code()
        positions = None
        if not isinstance(original, AnyFieldCode):
            original = self._rebuild(original)
        if isinstance(self._source, PuncturedCode):
            positions = sorted(self._source.punctured_positions())
        return {"original": original, "punctured": positions}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Version 0.2.0 saved the derivation as a state."""
        self._source = derived_code(state)

    def __hash__(self) -> int:
        echelon = frozen(with_monic_denominators(self._generator_matrix.echelon_form()))
        # Sage's hash reads the size of the field, which a function field does not tell.
        return hash(LinearCode(echelon) if hasattr(self.base_ring(), "cardinality") else echelon)

    def cardinality(self) -> Extended:
        r"""
        Return the number of codewords.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: [ColonCode([[1, 1]], K).cardinality() for K in (GF(5), FunctionField(QQ, "t"))]
            [5, +Infinity]
        """
        return super().cardinality() if self.base_ring().is_finite() else infinity

    def _require_finite(self, name: str) -> None:
        if not self.base_ring().is_finite():
            raise ValueError(f"{name} needs a finite field, and {self.base_ring()} is infinite")


def derived_code(derivation: dict[str, Any]) -> Code:
    """Undo ``_derivation``."""
    original = derivation["original"]
    positions = derivation["punctured"]
    return ExtendedCode(original) if positions is None else PuncturedCode(original, set(positions))


def _finite_only(name: str) -> Callable[..., Any]:
    """Return Sage's method, which first refuses an infinite field by name."""

    def method(self: AnyFieldCode, *args: Any, **kwargs: Any) -> Any:
        self._require_finite("listing the codewords" if name.startswith("_") else f"{name}()")
        return getattr(super(AnyFieldCode, self), name)(*args, **kwargs)

    return method


def _construction(name: str) -> Callable[..., Any]:
    """Return Sage's method, whose code is made one of ours unless it is 0."""

    def method(self: AnyFieldCode, *args: Any, **kwargs: Any) -> Any:
        code = getattr(super(AnyFieldCode, self), name)(*args, **kwargs)
        return self._rebuild(code) if code.dimension() else code

    return method


def _override(names: list[str], wrap: Callable[[str], Callable[..., Any]]) -> None:
    """Wrap those of these methods that this Sage has, and keep Sage's docstrings."""
    for name in names:
        if sages := getattr(LinearCode, name, None):
            sages = getattr(sages, "f", sages)  # the function of a cached method
            setattr(AnyFieldCode, name, wraps(sages, ("__name__", "__doc__"), ())(wrap(name)))


_override(_FINITE_ONLY, _finite_only)
_override(_CONSTRUCTIONS, _construction)
