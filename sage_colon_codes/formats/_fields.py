"""The field of a file: those that it states or mentions, and the one that the caller gives."""

import re
from itertools import pairwise
from math import lcm, prod

from sage.rings.finite_rings.conway_polynomials import exists_conway_polynomial
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from .._common.types import Field
from ._polynomials import stated_modulus
from ._text import Claims, Order, fault

_ORDER = r"\d{1,20}(?:(?:\^|\*\*|, ?)\d{1,3}\b)?"
#: A field as GAP, Macaulay2, Magma or Sage write it, with the name of its generator.
FIELD = re.compile(
    rf"\b(?:GF|FiniteField|GaloisField) ?\( ?(?P<a>{_ORDER}) ?"
    r"(?:, ?(?:names? ?= ?|Variable ?=> ?)?[\"']?(?P<x>[A-Za-z]\w{0,20})[\"']? ?(?=[,)]))?\)?"
    r"|\bGF ?(?P<b>\d{1,20}(?:\^\d{1,3})?)"
    r"|\bFinite [Ff]ield (?:in (?P<y>\w{1,20}) )?of size (?P<c>\d{1,20}(?:\^\d{1,3})?)"
    r"|\bZZ ?/ ?(?P<p>\d{1,20})|\b(?:Zmod|Integers|IntegerModRing)\((?P<q>\d{1,20})\)"
    r"|\b(?:QQ|Rational Field)\b|\bRational(?:s|Field)\(\)"
)
_GAP_ROOT = re.compile(r"Z<(\d{1,20}\^\d{1,3})>")
_DECLARED = re.compile(r"<(\w+)> ?:?= ?$")  # a generator's name, as in K<w> := GF(4)
#: A field is only mentioned after a word of prose that does not announce it, or in a ring.
_MENTION = re.compile(
    r"\b(?!(?i:over|field|on)\b)[A-Za-z]\w*,? \(?$|(?:PolynomialRing|polygen|Indeterminate) ?\( ?$"
)
_LONGEST_DECLARATION = 30
_LARGEST_DEGREE = 500  # beyond which no Conway polynomial is looked for
_SPELT_DEGREE = 20  # up to which a message spells an order out


def order_of(line: int, text: str) -> Order:
    """Return the characteristic and degree of the field whose order is written so."""
    base, *power = map(int, re.findall(r"\d+", text))
    p, degree = ZZ(base).is_prime_power(get_data=True)
    if not degree or power == [0]:
        raise fault(line, f"no field has {text} elements")
    return Order(line, int(p), int(degree) * prod(power))


def note_fields(line: int, text: str, claims: Claims) -> str:
    """Take down the fields that a text names, and return it with ``§`` in their place."""
    for named in FIELD.finditer(text):
        modulus = named["p"] or named["q"]
        if modulus and not ZZ(int(modulus)).is_prime():
            raise fault(line, f"the integers modulo {modulus} are no field")
        size = named["a"] or named["b"] or named["c"] or modulus
        order = order_of(line, size) if size else Order(line, 0, 1)
        before = text[max(0, named.start() - _LONGEST_DECLARATION) : named.start()]
        is_mentioned = _MENTION.search(before) or text.startswith("[", named.end())
        (claims.mentions if is_mentioned else claims.fields).append(order)
        declared = _DECLARED.search(before)
        names = list(filter(None, (named["x"], declared and declared[1])))
        claims.conway |= bool(names)
        claims.roots.update(filter(None, (*names, named["y"])))
    return FIELD.sub("§", text)


def note_roots(line: int, text: str, claims: Claims) -> None:
    """Take down the fields that GAP's entries need."""
    claims.subfields += [order_of(line, q) for q in set(_GAP_ROOT.findall(text))]


def _own_field(claims: Claims) -> Field:
    """Return the field that the file names or, failing that, the least that holds its entries."""
    if not claims.fields and not claims.subfields:
        raise ValueError("the file does not state its field; give one, as in field=GF(2)")
    line, p, degree = (claims.fields or claims.subfields)[0]
    if not claims.fields:
        degree = lcm(*(order.degree for order in claims.subfields))
    if degree == 1:
        return GF(p) if p else QQ
    if degree < _LARGEST_DEGREE and (modulus := stated_modulus(GF(p), degree, claims)):
        return GF(ZZ(p) ** degree, "w", modulus=modulus)
    if degree >= _LARGEST_DEGREE or not exists_conway_polynomial(p, degree):
        raise fault(line, f"GF({p}^{degree}) has no known Conway polynomial")
    return GF(ZZ(p) ** degree, "w")


def _name(order: Order) -> str:
    """Name the field of this order, for a message."""
    _, p, degree = order
    if not p:
        return "QQ"
    return f"GF({p**degree})" if degree < _SPELT_DEGREE else f"GF({p}^{degree})"


def choose_field(given: Field, claims: Claims, has_letters: bool = False) -> Field:
    """
    Reconcile ``given`` with the fields that the file states, and those that its entries need.

    If the file states none, a prime field that it mentions gives the characteristic. An extension
    field that it mentions counts only if the entries have letters. Such entries lie in no prime
    field, so any prime field that the file states is then the base of theirs.
    """
    if has_letters:
        claims.mentions += [order for order in claims.fields if order.p and order.degree == 1]
        claims.fields = [order for order in claims.fields if order not in claims.mentions]
    if not claims.fields:
        claims.fields = [order for order in claims.mentions if order.degree > 1 and has_letters]
        claims.subfields += [order for order in claims.mentions if order.degree == 1]
    for first, other in pairwise(claims.fields):
        if (first.p, first.degree) != (other.p, other.degree):
            cause = f"this names {_name(other)}, and line {first.line} names {_name(first)}"
            raise fault(other.line, f"{cause}; keep only the field of the matrix")
    field = _own_field(claims) if given is None else given
    p = field.characteristic()
    degree = field.degree() if field.is_finite() or field is QQ else None
    wrong = [order for order in claims.fields if (order.p, order.degree) != (p, degree)]
    wrong += [
        order for order in claims.subfields if order.p != p or not degree or degree % order.degree
    ]
    if wrong:
        raise fault(wrong[0].line, f"the file is over {_name(wrong[0])}, not over {field}")
    return field
