"""Sums of powers of a letter, and the modulus that says which element that letter stands for."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from unicodedata import normalize

from sage.rings.rational_field import QQ

from .._common.inputs.fields import conway_root
from .._common.types import Field, Polynomial, Ring, Scalar
from ._text import Claims, Statement, fault, quoted

_NUMBER = r"\d{1,4000}(?:/\d{1,4000})?"
_POWER = r"(Z<\d{1,20}\^\d{1,3}>|[A-Za-z$]\w*(?:\.1)?)(?:\^(\d{1,40}))?"
_TERM = re.compile(rf"([+-]?)(?:({_NUMBER})(?:\*{_POWER})?|{_POWER})(?=[+-]|$)")
#: A modulus by its keyword, in an extension of a field, or after the name of the generator.
_MODULUS = re.compile(
    r"(?:\b[Mm]odulus ?[=:] ?|\.extension\( ?|\b(?:ext|ExtensionField) ?<[^|]{1,40}\| ?"
    r"|(?:GF|FiniteField) ?\([^,()]{1,30}, ?[\"']\w{1,20}[\"'] ?, ?(?! |\w+ ?=))"
    r"(\[[^\]]*\]|[^,;)>]*)"
)
_SUPERSCRIPT = re.compile("[\u00b9\u00b2\u00b3\u2070\u2074-\u2079]+")
_FORMULA = re.compile(r"[\w^*+=-]+")
_LONGEST_LINE = 10**4  # characters of a line in which polynomials are looked for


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


def _tightened(text: str) -> str:
    """Write the formulas in a text without spaces or braces, and with ``*`` and ``^``."""
    text = re.sub(r"[{}\\]", "", text.replace("**", "^").replace(":=", "="))
    return re.sub(r"(?<=\b\d)(?=[A-Za-z])", "*", re.sub(r" ?([-+*^=]) ?", r"\1", text))


def note_polynomials(line: int, text: str, claims: Claims) -> str:
    """Take down any modulus and any other polynomial in a text. Return it without the modulus."""
    if not text.isascii():
        text = _SUPERSCRIPT.sub(lambda raised: f"^{normalize('NFKC', raised[0])}", text)
    if "^" in text or "**" in text:
        formulas = _FORMULA.findall(_tightened(text[:_LONGEST_LINE]))
        claims.formulas += [Statement(line, formula) for formula in formulas if "^" in formula]
    stated = (_tightened(modulus).strip(" \"'") for modulus in _MODULUS.findall(text))
    claims.moduli += [Statement(line, modulus) for modulus in stated if modulus != "conway"]
    return _MODULUS.sub(lambda match: match[0][: match.start(1) - match.start()], text)


def _polynomial(text: str, ring: Ring, degree: int) -> Polynomial | None:
    """Read a polynomial in one letter of at most this degree, or a list of its coefficients."""
    with suppress(ValueError, ArithmeticError):
        if text.startswith("["):
            return ring(list(map(int, text.strip("[]").split(","))))
        found = list(terms(text))
        if len({name for _, name, _ in found} - {None}) < 2 and all(e <= degree for *_, e in found):
            return sum(
                (ring(c) * ring.gen() ** (e if name else 0) for c, name, e in found), ring(0)
            )
    return None


def _can_be_modulus(polynomial: Polynomial | None, degree: int) -> bool:
    """Return whether a polynomial is irreducible and has this degree."""
    return bool(polynomial and polynomial.degree() == degree and polynomial.is_irreducible())


def stated_modulus(prime_field: Field, degree: int, claims: Claims) -> Polynomial | None:
    """
    Return the modulus that a file states: as a polynomial, or by the name that it gave to one.
    """
    moduli = []
    for line, text in sorted(claims.moduli):
        assigned = [
            f.text.partition("=")[2] for f in claims.formulas if f.text.startswith(f"{text}=")
        ]
        modulus = _polynomial(assigned[0] if len(assigned) == 1 else text, prime_field["x"], degree)
        if modulus is None or not _can_be_modulus(modulus, degree):
            cause = f"is not written as an irreducible polynomial of degree {degree}"
            raise fault(line, f"the modulus {quoted(text)} {cause}")
        moduli.append(modulus.monic())
        if moduli[-1] != moduli[0]:
            raise fault(line, f"this modulus differs from that on line {min(claims.moduli).line}")
    return moduli[0] if moduli else None


def stated_root(field: Field, claims: Claims) -> Scalar | None:
    """
    Return a root in a finite field of the modulus that a file states, if it states one.

    The field's own generator is preferred, and after it Conway's.
    """
    modulus = stated_modulus(field.prime_subfield(), field.degree(), claims)
    if modulus is None:
        return None
    if not modulus(field.gen()):
        return field.gen()
    with suppress(ValueError):
        if not modulus(conway_root(field)):
            return conway_root(field)
    return min(modulus.roots(field, False), key=lambda z: z.polynomial().list())


def require_root(root: Scalar, claims: Claims) -> None:
    """Refuse a file that has another polynomial which could define its generator."""
    ring, degree = root.parent().prime_subfield()["x"], root.parent().degree()
    first_lines = {formula: line for line, formula in sorted(claims.formulas, reverse=True)}
    for formula, line in first_lines.items():
        sides = [_polynomial(side, ring, degree) for side in formula.split("=")]
        is_equation = len(set(re.findall(r"[A-Za-z]\w*", formula))) == 1  # and no assignment
        differences = [a - b for a, b in pairwise(sides) if is_equation and a and b]
        if any(_can_be_modulus(f, degree) and f(root) for f in [*sides, *differences]):
            cause = (
                f"{quoted(formula)} may define the generator of the field, which is no root of it"
            )
            raise fault(line, f"{cause}; write the field's polynomial as modulus=, and no other")
