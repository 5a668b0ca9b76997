"""The entries of a file as elements of its field, and the matrix that they make."""

import re
from functools import cache, partial

from sage.matrix.constructor import matrix
from sage.rings.finite_rings.conway_polynomials import exists_conway_polynomial
from sage.rings.integer_ring import ZZ

from .._common.inputs.fields import as_element, conway_root, is_number_field, subfield_root
from .._common.inputs.matrices import from_entries
from .._common.types import Field, Matrix, Scalar
from ._fields import order_of
from ._polynomials import require_root, stated_root, terms
from ._text import Claims, Row, fault, on_line, quoted

_LARGEST_EXPONENT = 1000  # in an infinite field, where powers grow


def _generator(name: str, field: Field, claims: Claims) -> Scalar:
    """
    Return what a letter means in ``GF(p^m)``: a root of the stated modulus, if there is one.

    Otherwise it is the field's own generator if it has that name, unless the file has declared the
    field with Conway's polynomial. Any other name that the file knows is Conway's root.
    """
    is_own = name in field.gens_dict()
    if not (is_own or name in ("w", *claims.roots) or name.endswith(".1")):
        advice = f'if it is that, give field=GF({field.order()}, "{quoted(name)[1:-1]}")'
        raise ValueError(f"{quoted(name)} is not the generator of {field}; {advice}")
    if (root := stated_root(field, claims)) is not None:
        return root
    is_conways = claims.conway and exists_conway_polynomial(field.characteristic(), field.degree())
    return field.gen() if is_own and not is_conways else conway_root(field)


def _symbol(name: str, field: Field, claims: Claims) -> Scalar:
    """Return what a letter stands for: GAP's root, or a generator of the field."""
    if name == "z" and claims.gap_root:
        name = claims.gap_root
    if name.startswith("Z<"):
        _, p, degree = order_of(0, name)
        return subfield_root(field, p**degree)
    is_extension = field.is_finite() and field.degree() > 1
    if not is_extension and name not in field.gens_dict():
        raise ValueError(f"{quoted(name)} is not the generator of {field}")
    root = _generator(name, field, claims) if is_extension else field.gens_dict()[name]
    if is_extension or is_number_field(field):
        require_root(root, claims)
    return root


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
        if name and name not in claims.symbols:
            claims.symbols[name] = _symbol(name, field, claims)
        total += scalar * claims.symbols[name] ** ZZ(exponent) if name else scalar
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
            raise on_line(line, error) from None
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
