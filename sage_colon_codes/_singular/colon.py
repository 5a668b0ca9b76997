"""
Colons by powers of the last variable ``T``, of an ideal that is generated in one degree.

In degrevlex, a power of ``T`` divides a form as soon as it divides its leading term, so on a
Groebner basis the colon is a division.
"""

from sage.libs.singular.option import opt_ctx

from .._forms.linear import substituted
from .._support.types import Ideal, Polynomial
from .procedures import minimal_primes
from .session import call, isolated

_BATCH = 128


def _lowest_part(ideal: Ideal) -> list[Polynomial]:
    """
    Return a Groebner basis of the ideal up to the degree of its generators.

    ``std`` spends time on every pair of its inputs, even on those that the degree bound
    discards, so it gets them in batches, the sparsest first, each reduced by all before.
    """
    ring = ideal.ring()
    generators = sorted((f for f in ideal.gens() if f), key=lambda f: f.number_of_terms())
    basis: list[Polynomial] = []
    for start in range(0, len(generators), _BATCH):
        batch = ring.ideal(generators[start : start + _BATCH])
        with opt_ctx(deg_bound=generators[0].degree(), red_sb=False, red_tail=False):
            if basis:
                batch = ring.ideal(call("reduce", batch, ring.ideal(basis)))
            basis += [f for f in call("std", batch) if f]
    return basis


@isolated
def dimension_in_degree(ideal: Ideal) -> int:
    """Return the dimension of the ideal in the degree of its generators."""
    return len(_lowest_part(ideal))


@isolated
def colon(ideal: Ideal, t: int) -> tuple[list[Polynomial], list[list[Polynomial]]]:
    """
    Return ``I : T^oo`` and its minimal primes, or two empty lists, for ``I`` of degree ``t + 1``.

    For ``t = d_w`` this is ``I : T^t``.
    """
    ring = ideal.ring()
    last, basis = ring.gens()[-1], _lowest_part(ideal)
    quotients = [f // last**t for f in basis if f.lm().degree(last) >= t]
    if len(quotients) == ring.ngens():
        return [], []  # T^(t + 1) lies in the ideal
    if basis and len(quotients) < ring.ngens() - 1:  # not a single point: go past the degree bound
        quotients = _saturated(basis)
    return quotients, minimal_primes(ring.ideal(quotients))


def _saturated(generators: list[Polynomial]) -> list[Polynomial]:
    """Set ``T = 1`` and homogenize again. The forms of least degree often reduce all others."""
    ring = generators[0].parent()
    last = ring.gens()[-1]
    affine = [f.subs({last: ring.one()}) for f in generators]
    least = min(f.degree() for f in affine)
    basis = ring.ideal(call("std", ring.ideal([f for f in affine if f.degree() == least])))
    rest = [f for f in call("reduce", ring.ideal(affine), basis) if f]
    return [f.homogenize(last) for f in call("std", ring.ideal([*basis.gens(), *rest])) if f]


@isolated
def saturation_at_once(ideal: Ideal, images: Ideal) -> tuple[list[Polynomial], int] | None:
    """
    Return ``I : T^oo``, with these images put for the variables, and its exponent.

    That is if the degree of the generators shows it, as it does for the paper's colon.
    """
    ring, basis = ideal.ring(), _lowest_part(ideal)
    last, degree, saturated = ring.gens()[-1], basis[0].degree(), _saturated(basis)
    if any(f.degree() > degree for f in saturated):
        return None
    raised = ring.ideal([f * last ** (degree - f.degree()) for f in saturated])
    if any(call("reduce", raised, ring.ideal(basis))):
        return None
    exponent = degree - min(f.degree() for f in saturated)
    return [substituted(f, images.gens()) for f in saturated], int(exponent)
