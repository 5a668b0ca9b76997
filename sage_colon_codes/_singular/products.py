"""The ``"singular"`` route to a power of ``I_s``, which goes piece by piece where it is large."""

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from math import comb

from sage.rings.integer import Integer

from .._common import costs
from .._common.counting import COUNTLESS
from .._common.forms.forms import Forms, Products
from .._common.forms.invariants import Component, Generated
from .._common.forms.linear import kernel_in_echelon_form, linear_primes
from .._common.runtime import switch
from .._common.runtime.refusals import limit, require
from .._common.types import Extended, Polynomial
from ..errors import TooLargeError
from .ideals import SingularIdeal
from .words import SingularWords


class SingularProduct(SingularIdeal):
    """
    ``I_s^m`` of these ``forms``, which the ``products`` generate.

    Its zeros may be too many for one ideal, so they are asked of the route to ``words``. The
    function ``interpolate`` gives generators of an intersection of fat points.
    """

    def __init__(
        self,
        forms: Forms,
        s: int,
        m: int,
        products: Callable[[], Products],
        words: Callable[[], SingularWords],
        interpolate: Callable[[list[Component]], list[Polynomial]],
    ) -> None:
        super().__init__(forms.ring, products, has_linear_primes=True)
        self._forms = forms
        self._s, self._m = s, m
        self._words = words
        self._interpolate = interpolate
        #: The projective dimension of the ideal itself.
        self._length = min(forms.k - 1, m * (forms.effective_length - s))

    @cached_property
    def _points(self) -> list[Component] | None:
        """
        The components at the zeros, if the ideal is worth cutting into pieces and its zeros are
        points; otherwise ``None``. A word of weight ``w`` has the exponent ``m (s - w)``.
        """
        k, n, t = self._forms.k, self._forms.n, self._s - 1
        cut = costs.ideals.grouping(k, n, t, limit("max_generators"), switch.bias("pieces"))
        if not cut.groups or k < self.ring.ngens():
            return None
        with suppress(TooLargeError):  # the whole ideal may yet be within the limits
            if self.height() >= k - 1:
                switch.ran["components by pieces"] += 1
                points = self._words().points_up_to(t)
                spans = (kernel_in_echelon_form(point.row()) for point in points)
                primes, order = linear_primes(self.ring, spans)
                weights = [(point * self._forms.basis).hamming_weight() for point in points]
                return [Component(self._m * (self._s - weights[i]), primes[i]) for i in order]
        return None

    def _is_saturated(self) -> bool:
        """
        Return whether the ideal is saturated: by Auslander and Buchsbaum, if its resolution is
        short.
        """
        return bool(self._length < self.ring.ngens() - 1)

    def _into_powers(self) -> list[Component]:
        """Decompose this ideal: piece by piece if it is large and its zeros are points."""
        if self._points is None:
            return super()._into_powers()
        irrelevant = Component(self._s * self._m, tuple(self.ring.gens()))
        return self._points if self._is_saturated() else [*self._points, irrelevant]

    def saturation(self, other: Generated) -> tuple[SingularIdeal, int]:
        """
        Return the saturation by another ideal, and its exponent.

        The ideal is what its saturation by all variables has from the degree ``s m`` on.
        """
        by = self._operand(other)
        is_irrelevant = not isinstance(by, Products) and set(by.gens()) == set(self.ring.gens())
        if not is_irrelevant or self._points is None:
            return super().saturation(other)
        if self._is_saturated():
            return self, 0
        saturated = self._made(self._interpolate(self._points))
        saturated._decompositions["singular"] = self._points
        return saturated, self._s * self._m - int(saturated.initial_degree())

    def height(self) -> Extended:
        """Return the height, as the Singular route to words finds it piece by piece."""
        return Integer(self._words().height(self._s))

    def _longest(self) -> int:
        """Return a bound on the number of maps in the resolution of ``R/I``."""
        return self._length + 1

    def _require_resolution(self, maps: bool, length: int | None = None) -> None:
        """
        Refuse a resolution that may be too large: each generator may begin a whole Koszul complex.
        """
        super()._require_resolution(maps)
        products = self._sparse.source
        steps = range(length or self._longest())
        ranks = min(len(products.factors) * sum(comb(self._length, i) for i in steps), COUNTLESS)
        advice = (
            'With algorithm="flats", betti_numbers() needs no resolution. The argument length= '
            "asks for the first steps alone."
        )
        terms = ranks * products.coefficients.rank() ** 2
        require("resolving the ideal", "max_terms", terms, advice)
        if maps:
            entries = costs.ideals.DENSITY_OF_MAPS * ranks**2
            require("storing the maps", "max_entries", entries, advice)
