"""The field that a file names, and its entries as elements of that field."""

import re
from collections.abc import Iterator
from functools import cache, partial
from math import lcm, prod

from sage.matrix.constructor import matrix
from sage.rings.finite_rings.conway_polynomials import exists_conway_polynomial
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from .._common.inputs.fields import as_element, conway_root, subfield_root
from .._common.inputs.matrices import from_entries
from .._common.types import Field, Matrix, Scalar
from ._text import Claims, Order, Row, fault, quoted

_ORDER = r"\d{1,20}(?:(?:\^|\*\*|, ?)\d{1,3}\b)?"
#: A field as GAP, Macaulay2, Magma or Sage write it, with the name of its generator.
FIELD = re.compile(
    rf"\b(?:GF|FiniteField|GaloisField) ?\( ?(?P<a>{_ORDER}) ?"
    r"(?:, ?(?:names? ?= ?|Variable ?=> ?)?[\"']?(?P<x>[A-Za-z]\w{0,20})[\"']? ?(?=\)))?\)?"
    r"|\bGF ?(?P<b>\d{1,20}(?:\^\d{1,3})?)"
    r"|\bFinite [Ff]ield (?:in (?P<y>\w{1,20}) )?of size (?P<c>\d{1,20}(?:\^\d{1,3})?)"
    r"|\bZZ ?/ ?(?P<p>\d{1,20})|\b(?:Zmod|Integers|IntegerModRing)\((?P<q>\d{1,20})\)"
    r"|\b(?:QQ|Rational Field)\b|\bRational(?:s|Field)\(\)"
)
_GAP_ROOT = re.compile(r"Z<(\d{1,20}\^\d{1,3})>")
_NUMBER = r"\d{1,4000}(?:/\d{1,4000})?"
_POWER = r"(Z<\d{1,20}\^\d{1,3}>|[A-Za-z$]\w*(?:\.1)?)(?:\^(\d{1,40}))?"
_TERM = re.compile(rf"([+-]?)(?:({_NUMBER})(?:\*{_POWER})?|{_POWER})(?=[+-]|$)")
_DECLARED = re.compile(r"<(\w+)> ?:?= ?$")  # a generator's name, as in K<w> := GF(4)
_LONGEST_DECLARATION = 30
_LARGEST_DEGREE = 500  # beyond which no Conway polynomial is looked for
_SPELT_DEGREE = 20  # up to which a message spells an order out
_LARGEST_EXPONENT = 1000  # in an infinite field, where powers grow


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
        claims.fields.append(order_of(line, size) if size else Order(line, 0, 1))
        declared = _DECLARED.search(
            text[max(0, named.start() - _LONGEST_DECLARATION) : named.start()]
        )
        claims.roots.update(filter(None, (named["x"], named["y"], declared and declared[1])))
    if re.search(r"modulus ?=", text):
        claims.own_modulus = line
    return FIELD.sub("§", text)


def note_roots(line: int, text: str, claims: Claims) -> None:
    """Take down the fields that GAP's entries need."""
    claims.subfields += [order_of(line, q) for q in set(_GAP_ROOT.findall(text))]


def _own_field(claims: Claims) -> Field:
    """Return the field that the file names or, failing that, the least that holds its entries."""
    if not claims.fields and not claims.subfields:
        raise ValueError("the file does not state its field; give one, as in field=GF(2)")
    if claims.own_modulus:
        raise fault(claims.own_modulus, "the field has its own modulus; give it as field=")
    line, p, degree = (claims.fields or claims.subfields)[0]
    if not claims.fields:
        degree = lcm(*(order.degree for order in claims.subfields))
    if degree == 1:
        return GF(p) if p else QQ
    if degree >= _LARGEST_DEGREE or not exists_conway_polynomial(p, degree):
        raise fault(line, f"GF({p}^{degree}) has no known Conway polynomial")
    return GF(ZZ(p) ** degree, "w")


def _name(order: Order) -> str:
    """Name the field of this order, for a message."""
    _, p, degree = order
    if not p:
        return "QQ"
    return f"GF({p**degree})" if degree < _SPELT_DEGREE else f"GF({p}^{degree})"


def choose_field(given: Field, claims: Claims) -> Field:
    """Reconcile ``given`` with the fields that the file names, and those that it only needs."""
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


def terms(entry: str) -> Iterator[tuple[Scalar, str | None, int]]:
    """Yield the rational coefficient, the letter and the exponent of each term of a sum."""
    position = 0
    is_sum = bool(re.search("[A-Za-z]", entry))
    while position < len(entry):
        term = _TERM.match(entry, position)
        if term is None or (position and not is_sum):
            raise ValueError(f"{quoted(entry)} is not an integer, a fraction or a field element")
        numerator, _, denominator = (term[2] or "1").partition("/")
        if not int(denominator or 1):
            raise ValueError(f"{quoted(entry)} divides by zero")
        value = QQ((int(term[1] + numerator), int(denominator or 1)))
        yield value, term[3] or term[5], int(term[4] or term[6] or 1)
        position = term.end()


def _symbol(name: str, field: Field, claims: Claims) -> Scalar:
    """Return what a letter stands for: GAP's root, the field's generator, or Conway's root."""
    if name == "z" and claims.gap_root:
        name = claims.gap_root
    if name.startswith("Z<"):
        _, p, degree = order_of(0, name)
        return subfield_root(field, p**degree)
    is_own = name in field.gens_dict()
    extension = field.is_finite() and field.degree() > 1
    if is_own and not (claims.code_header and extension):
        return field.gens_dict()[name]
    if extension and (is_own or name in ("w", *claims.roots) or name.endswith(".1")):
        return conway_root(field)
    cause = f"{quoted(name)} is not the generator of {field}"
    if extension:
        cause += f'; if it is that, give field=GF({field.order()}, "{quoted(name)[1:-1]}")'
    raise ValueError(cause)


def element(field: Field, claims: Claims, entry: str) -> Scalar:
    """Return an entry as a sum of multiples of powers. No number may wrap around unasked."""
    total = field.zero()
    p = field.characteristic()
    text = entry
    if claims.terse and entry not in field.gens_dict():
        text = re.sub(r"(?<=[A-Za-z])(?=\d)", "^", re.sub(r"(?<=\d)(?=[A-Za-z])", "*", entry))
    for value, name, exponent in terms(text):
        scalar = as_element(value % p if claims.modular and value in ZZ else value, field)
        if p and abs(value.numerator()) >= p and not claims.modular:
            raise ValueError(f"{quoted(entry)} is out of range for {field}")
        if name and exponent > _LARGEST_EXPONENT and not field.is_finite():
            raise ValueError(f"the exponent in {quoted(entry)} is too large")
        total += scalar * _symbol(name, field, claims) ** ZZ(exponent) if name else scalar
    return total


def doubt_minus_one(line: int | None, field: Field, claims: Claims) -> None:
    """Warn of an entry -1 in characteristic 2, unless the file reduces its integers."""
    if field.characteristic() == 2 and not claims.modular:
        cause = "-1 is read as 1, but may be a zero block in the base matrix of a quasi-cyclic code"
        claims.doubt(line, f"{cause}; expand such a matrix first")


def matrix_of(rows: list[Row], field: Field, claims: Claims) -> Matrix:
    """Return the matrix of these rows, if it has the shape that the file states."""
    convert = cache(partial(element, field, claims))
    values = list[Scalar]()
    first = rows[0].line
    width = len(rows[0].entries)
    for line, row in rows:
        try:
            values += map(convert, row)
        except ValueError as error:
            raise fault(line, str(error)) from None
        if len(row) != width:
            cause = f"the row has {len(row)} entries, but that on line {first} has {width}"
            raise fault(line, cause)
    for shape in claims.shapes:
        if shape.height not in (None, len(rows)) or shape.width not in (None, width):
            raise fault(
                shape.line, f"the header does not fit the {len(rows)} rows of length {width}"
            )
    if with_minus_one := next((row for row in rows if "-1" in row.entries), None):
        doubt_minus_one(with_minus_one.line, field, claims)
    result = matrix(field, len(rows), width, values)
    return result if claims.factor == "1" else convert(claims.factor) * result


def of_entries(field: Field, width: int, values: dict[tuple[int, int], Scalar]) -> Matrix:
    """Return a sparse file's matrix without its zero rows, of which it may claim any number."""
    rows = {i: row for row, i in enumerate(sorted({i for i, _ in values}))}
    shape = max(len(rows), 1), width
    return from_entries(field, shape, {(rows[i], j): x for (i, j), x in values.items()})
