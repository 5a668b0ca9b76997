"""The methods of Sage's ``LinearCode`` that assume a finite field or a small dual, made safe."""

from collections.abc import Callable
from functools import cached_property, wraps
from typing import Any

from sage.categories.modules import Modules
from sage.coding.extended_code import ExtendedCode
from sage.coding.linear_code import AbstractLinearCode, LinearCode
from sage.coding.linear_code_no_metric import AbstractLinearCodeNoMetric
from sage.coding.punctured_code import PuncturedCode
from sage.misc.cachefunc import cached_method
from sage.rings.infinity import infinity
from sage.rings.integer import Integer
from sage.structure import element

from ._common import costs
from ._common.elimination import eliminated
from ._common.forms.linear import Systematic, kernel_in_echelon_form
from ._common.forms.relations import rank_of
from ._common.inputs.keys import with_monic_denominators
from ._common.inputs.matrices import frozen
from ._common.runtime.signals import guard
from ._common.runtime.threads import require_arithmetic
from ._common.types import Code, Extended, Matrix, Vector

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
        # LinearCode.__init__ would replace the matrix by its echelon form from Sage 10.8 on.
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
        """Fall back on the public methods of the source, and otherwise raise Sage's error."""
        try:
            return super().__getattribute__(name)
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
        """Restore how the code was punctured or extended, which version 0.2.0 saved as a state."""
        self._source = derived_code(state)

    def __eq__(self, other: object) -> bool:
        """Compare by a rank. Sage would build a check matrix, which may not fit in memory."""
        if not isinstance(other, AbstractLinearCodeNoMetric) or self.length() != other.length():
            return False
        if self.base_ring() != other.base_ring() or self.dimension() != other.dimension():
            return False
        return self is other or bool(self.is_subcode(other))

    def __hash__(self) -> int:
        # Sage's hash reads the size of the field, which a function field does not tell.
        has_size = hasattr(self.base_ring(), "cardinality")
        with guard(False):
            echelon = frozen(with_monic_denominators(eliminated(self._generator_matrix)))
            return hash(LinearCode(echelon) if has_size else echelon)

    @cached_property
    def _systematic(self) -> Systematic:
        """The generator matrix in the form from which a syndrome is read off."""
        return Systematic.on_last_columns(self._generator_matrix)

    @cached_method
    def parity_check_matrix(self) -> Matrix:
        r"""
        Return the check matrix in echelon form, as Sage does.

        A matrix that is too large for the memory raises :class:`TooLargeError`.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode([[1, 2, 3]], GF(5)).parity_check_matrix()
            [1 0 3]
            [0 1 1]
        """
        return frozen(kernel_in_echelon_form(self._generator_matrix))

    def syndrome(self, r: Vector) -> Vector:
        r"""
        Return the product of :meth:`parity_check_matrix` with the word ``r``.

        For a long code of low rate this builds no check matrix, and neither does ``r in C``.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode([[1, 2, 3]], GF(5)).syndrome(vector(GF(5), [1, 2, 4]))
            (3, 1)
        """
        if costs.fields.is_check_matrix_large(*map(int, self._generator_matrix.dimensions())):
            space = self.ambient_space()
            if isinstance(r, element.Vector) and space.has_coerce_map_from(r.parent()):
                return self._systematic.syndrome(space(r))
        return self.parity_check_matrix() * r

    def __contains__(self, v: object) -> bool:
        require_arithmetic(self.base_ring())
        space = self.ambient_space()
        return v in space and bool(self.syndrome(space(v)).is_zero())

    def is_subcode(self, other: Code) -> bool:
        r"""
        Return whether every word of this code lies in the code ``other``.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode([[1, 1, 1, 1]], GF(2))
            sage: C.is_subcode(codes.ParityCheckCode(GF(2), 3)), C.dual_code().is_subcode(C)
            (True, False)
        """
        is_linear = isinstance(other, AbstractLinearCodeNoMetric)
        if not is_linear or other.ambient_space() != self.ambient_space():
            return bool(super().is_subcode(other))
        both = self._generator_matrix.stack(other.generator_matrix().dense_matrix())
        return bool(rank_of(both) == other.dimension())

    def is_self_orthogonal(self) -> bool:
        r"""
        Return whether this code lies in its dual.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode([[1, 1, 1, 1]], GF(2)).is_self_orthogonal()
            True
        """
        rows = self._generator_matrix
        return 2 * rows.nrows() <= rows.ncols() and bool((rows * rows.transpose()).is_zero())

    def is_self_dual(self) -> bool:
        r"""
        Return whether this code equals its dual.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode([[1, 1]], GF(2)).is_self_dual()
            True
        """
        return bool(2 * self.dimension() == self.length()) and self.is_self_orthogonal()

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
        """Raise a ``ValueError`` that names this operation, if the code's field is infinite."""
        if not self.base_ring().is_finite():
            raise ValueError(f"{name} needs a finite field, and {self.base_ring()} is infinite")


def derived_code(derivation: dict[str, Any]) -> Code:
    """Return the punctured or extended code that a saved derivation describes."""
    original = derivation["original"]
    positions = derivation["punctured"]
    return ExtendedCode(original) if positions is None else PuncturedCode(original, set(positions))


def _finite_only(name: str) -> Callable[..., Any]:
    """Return a wrapper of Sage's method of this name, which refuses an infinite field."""

    def method(self: AnyFieldCode, *args: Any, **kwargs: Any) -> Any:
        """Check that the field is finite, and call Sage's method."""
        self._require_finite("listing the codewords" if name.startswith("_") else f"{name}()")
        return getattr(super(AnyFieldCode, self), name)(*args, **kwargs)

    return method


def _construction(name: str) -> Callable[..., Any]:
    """
    Return a wrapper of Sage's construction of this name, whose result is a code of this package.
    """

    def method(self: AnyFieldCode, *args: Any, **kwargs: Any) -> Any:
        """Call Sage's construction, and convert its result unless that is the zero code."""
        code = getattr(super(AnyFieldCode, self), name)(*args, **kwargs)
        return self._rebuild(code) if code.dimension() else code

    return method


def _override(names: list[str], wrap: Callable[[str], Callable[..., Any]]) -> None:
    """
    Put a wrapper of each named method that this Sage has into ``AnyFieldCode``, with Sage's
    docstring.
    """
    for name in names:
        if sages := getattr(LinearCode, name, None):
            sages = getattr(sages, "f", sages)  # the function of a cached method
            setattr(AnyFieldCode, name, wraps(sages, ("__name__", "__doc__"), ())(wrap(name)))


_override(_FINITE_ONLY, _finite_only)
_override(_CONSTRUCTIONS, _construction)
