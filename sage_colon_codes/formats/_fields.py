"""The field that a file names, and its entries as elements of that field."""

import re
from collections.abc import Iterator
from functools import cache, partial
from itertools import islice
from math import lcm, prod

from sage.matrix.constructor import matrix
from sage.rings.finite_rings.conway_polynomials import exists_conway_polynomial
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from .._support.fields import as_element, conway_root
from .._support.inputs import from_entries
from .._support.types import Field, Matrix, Scalar
from ._text import Claims, Order, Row, fault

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


def order_of(line: int, text: str) -> Order:
    """Return the characteristic and degree of the field whose order is written so."""
    base, *power = map(int, re.findall(r"\d+", text))
    p, degree = ZZ(base).is_prime_power(get_data=True)
    if not degree or power == [0]:
        raise fault(line, f"no field has {text} elements")
    return int(p), int(degree) * prod(power)


def note_fields(line: int, text: str, claims: Claims) -> str:
    """Take down the fields that a text names, and return it with ``§`` in their place."""
    for named in FIELD.finditer(text):
        residues = named["p"] or named["q"]
        if residues and not ZZ(int(residues)).is_prime():
            raise fault(line, f"the integers modulo {residues} are no field")
        size = named["a"] or named["b"] or named["c"] or residues
        claims.fields.append((line, order_of(line, size) if size else (0, 1)))
        declared = re.search(r"<(\w+)> ?:?= ?$", text[max(0, named.start() - 30) : named.start()])
        claims.roots.update(filter(None, (named["x"], named["y"], declared and declared[1])))
    if re.search(r"modulus ?=", text):
        claims.own_modulus = line
    return FIELD.sub("§", text)


def note_roots(line: int, text: str, claims: Claims) -> None:
    """Take down the fields that GAP's entries need."""
    claims.subfields += [(line, order_of(line, q)) for q in set(_GAP_ROOT.findall(text))]


def choose_field(given: Field, claims: Claims) -> Field:
    """Reconcile ``given`` with the fields that the file names, and those that it only needs."""
    stated, least = claims.fields, claims.subfields
    if given is None:
        if not stated and not least:
            raise ValueError("the file does not state its field; give one, as in field=GF(2)")
        if claims.own_modulus:
            raise fault(claims.own_modulus, "the field has its own modulus; give it as field=")
        p, degree = stated[0][1] if stated else (least[0][1][0], lcm(*(f[1] for _, f in least)))
        if degree > 1 and not (degree < 500 and exists_conway_polynomial(p, degree)):
            raise fault((stated or least)[0][0], f"GF({p}^{degree}) has no known Conway polynomial")
        given = QQ if not p else GF(p) if degree == 1 else GF(ZZ(p) ** degree, "w")
    own = given.degree() if given.is_finite() or given is QQ else 0
    for claimed, exactly in ((stated, True), (least, False)):
        for line, (p, degree) in claimed:
            if p != given.characteristic() or (
                own != degree if exactly else own % degree or not own
            ):
                name = "QQ" if not p else f"GF({p**degree})" if degree < 20 else f"GF({p}^{degree})"
                raise fault(line, f"the file is over {name}, not over {given}")
    return given


def terms(entry: str) -> Iterator[tuple[Scalar, str | None, int]]:
    """Yield the rational coefficient, the letter and the exponent of each term of a sum."""
    position, is_sum = 0, bool(re.search("[A-Za-z]", entry))
    while position < len(entry):
        term = _TERM.match(entry, position)
        if term is None or (position and not is_sum):
            raise ValueError(f"{entry[:20]!r} is not an integer, a fraction or a field element")
        numerator, _, denominator = (term[2] or "1").partition("/")
        if not int(denominator or 1):
            raise ValueError(f"{entry[:20]!r} divides by zero")
        value = QQ((int(term[1] + numerator), int(denominator or 1)))
        yield value, term[3] or term[5], int(term[4] or term[6] or 1)
        position = term.end()


def _symbol(name: str, field: Field, claims: Claims) -> Scalar:
    name = claims.gap_root or name if name == "z" else name
    if name.startswith("Z<"):
        p, degree = order_of(0, name)
        return conway_root(field) ** ((field.order() - 1) // (p**degree - 1))
    own, extension = name in field.gens_dict(), field.is_finite() and field.degree() > 1
    if own and not (claims.code_header and extension):
        return field.gens_dict()[name]
    if extension and (own or name in ("w", *claims.roots) or name.endswith(".1")):
        return conway_root(field)
    advice = f'; if it is that, give field=GF({field.order()}, "{name[:20]}")' if extension else ""
    raise ValueError(f"{name[:20]!r} is not the generator of {field}{advice}")


def element(field: Field, claims: Claims, entry: str) -> Scalar:
    total, p, text = field.zero(), field.characteristic(), entry
    if claims.terse and entry not in field.gens_dict():
        text = re.sub(r"(?<=[A-Za-z])(?=\d)", "^", re.sub(r"(?<=\d)(?=[A-Za-z])", "*", entry))
    for value, name, exponent in terms(text):
        scalar = as_element(value % p if claims.modular and value in ZZ else value, field)
        if p and abs(value.numerator()) >= p and not claims.modular:
            raise ValueError(f"{entry[:20]!r} is out of range for {field}")
        if name and exponent > 1000 and not field.is_finite():
            raise ValueError(f"the exponent in {entry[:20]!r} is too large")
        total += scalar * _symbol(name, field, claims) ** ZZ(exponent) if name else scalar
    return total


def matrix_of(rows: list[Row], field: Field, claims: Claims) -> Matrix:
    """Return the matrix of these rows, if it has the shape that the file states."""
    convert, values = cache(partial(element, field, claims)), list[Scalar]()
    first, width = rows[0].line, len(rows[0].entries)
    for line, row in rows:
        try:
            values += map(convert, row)
        except ValueError as error:
            raise fault(line, str(error)) from None
        if len(row) != width:
            raise fault(
                line, f"the row has {len(row)} entries, but that on line {first} has {width}"
            )
    for line, height, length in claims.shapes:
        if height not in (None, len(rows)) or length not in (None, width):
            raise fault(line, f"the header does not fit the {len(rows)} rows of length {width}")
    for title, possible, parts in claims.titles:
        if 2 * possible >= parts and possible >= width - 1:
            raise fault(title.number, "this may be a title or a damaged row; start a title with #")
    if field.characteristic() == 2 and not claims.modular:
        for line, _ in islice((row for row in rows if "-1" in row.entries), 1):
            cause = (
                "-1 is read as 1, but may be a zero block in the base matrix of a quasi-cyclic code"
            )
            claims.doubt(line, f"{cause}; expand such a matrix first")
    result = matrix(field, len(rows), width, values)
    return result if claims.factor == "1" else convert(claims.factor) * result


def of_entries(field: Field, width: int, values: dict[tuple[int, int], Scalar]) -> Matrix:
    """Return a sparse file's matrix without its zero rows, of which it may claim any number."""
    rows = {i: row for row, i in enumerate(sorted({i for i, _ in values}))}
    shape = max(len(rows), 1), width
    return from_entries(field, shape, {(rows[i], j): x for (i, j), x in values.items()})
