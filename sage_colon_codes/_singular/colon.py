"""
Colons by powers of the last variable ``T``, of an ideal that is generated in one degree.

In degrevlex, a power of ``T`` divides a form as soon as it divides its leading term, so on a
Groebner basis the colon is a division.
"""

from sage.libs.singular.option import opt_ctx

from .._common import costs
from .._common.forms.linear import substituted
from .._common.types import Ideal, Polynomial, Ring
from .bases import remainders
from .session import call, isolated


def lowest_part(ring: Ring, generators: list[Polynomial]) -> list[Polynomial]:
    """
    Return a Groebner basis up to the degree of the generators, which are not 0.

    ``std`` spends time on every pair of its inputs, even on those that the degree bound
    discards, so it gets them in batches, the sparsest first, each reduced by all before.
    """
    generators = sorted(generators, key=lambda f: f.number_of_terms())
    basis: list[Polynomial] = []
    for start in range(0, len(generators), costs.ideals.BATCH):
        batch = ring.ideal(generators[start : start + costs.ideals.BATCH])
        with opt_ctx(deg_bound=generators[0].degree(), red_sb=False, red_tail=False):
            if basis:
                batch = ring.ideal(call("reduce", batch, ring.ideal(basis)))
            basis += [f for f in call("std", batch) if f]
    return basis


def colon(ring: Ring, basis: list[Polynomial], t: int) -> list[Polynomial] | None:
    """
    Return generators of ``I_(t+1) : T^oo``, from its ``lowest_part``; or ``None`` if it is 1.

    For the least ``t`` that gives zeros, this is ``I_(t+1) : T^t``.
    """
    last = ring.gens()[-1]
    linear = [f // last**t for f in basis if f.lm().degree(last) >= t]
    if len(linear) == ring.ngens():  # T^(t + 1) lies in the ideal
        return None
    is_one_point = len(linear) == ring.ngens() - 1
    return linear if is_one_point or not basis else _saturated(basis)


def _saturated(generators: list[Polynomial]) -> list[Polynomial]:
    """
    Return generators of the saturation by ``T``: set ``T = 1``, take a Groebner basis, and
    homogenize.
    """
    ring = generators[0].parent()
    last = ring.gens()[-1]
    affine = [f.subs({last: ring.one()}) for f in generators]
    least = min(f.degree() for f in affine)
    basis = ring.ideal(call("std", ring.ideal([f for f in affine if f.degree() == least])))
    rest = remainders(ring.ideal(affine), basis)
    return [f.homogenize(last) for f in call("std", ring.ideal([*basis.gens(), *rest])) if f]


@isolated
def saturation_at_once(ideal: Ideal, images: Ideal) -> tuple[list[Polynomial], int] | None:
    """
    Return ``I : T^oo`` and its exponent, if the degree of the generators shows both, or else
    ``None``.

    That is the case for the paper's colon. The ``images`` are put for the variables of the result.
    """
    ring = ideal.ring()
    basis = lowest_part(ring, list(ideal.gens()))
    last = ring.gens()[-1]
    degree = basis[0].degree()
    saturated = _saturated(basis)
    if any(f.degree() > degree for f in saturated):
        return None
    raised = ring.ideal([f * last ** (degree - f.degree()) for f in saturated])
    if remainders(raised, ring.ideal(basis)):
        return None
    exponent = degree - min(f.degree() for f in saturated)
    return [substituted(f, images.gens()) for f in saturated], int(exponent)
