"""
The lines before a matrix: what they state, and whether they can be passed over as words.

No line that holds as many entries as a row is dropped in silence.
"""

import re
from itertools import groupby

from .._common.types import Field
from ._fields import FIELD, note_fields, order_of
from ._polynomials import note_polynomials
from ._text import TRUTH, Claims, Line, Row, Shape, fault

_CODE = re.compile(r" *\[(\d{1,30}), *(\d{1,30})(?:, *\d+)?\].{0,200} [Cc]ode .{0,200}over GF")
_GAP_DISPLAY = re.compile(r" *z = Z<(\d{1,20}\^\d{1,3})>(; z2 = z\^2, etc\.)?")
_SHAPES = re.compile(
    r"MatrixSpace\( ?(?:§|\w+), ?(\d{1,30}), ?(\d{1,30}) ?\)"  # Magma and Sage
    r"|\b(\d{1,30}) x (\d{1,30}) (?:dense|sparse) matrix"  # Sage
    r"|^# rows: (\d{1,30})()|^# columns: ()(\d{1,30})"  # Octave
)
#: The header of Q-Extension, ``? k n q name``, and a line such as ``n 78``.
_Q_EXTENSION = re.compile(r" *\? ?(?P<k>\d{1,30}) (?P<n>\d{1,30}) (?P<q>\d{1,20})(?: \S{1,99})?")
_PARAMETER = re.compile(r" *([nkqd]):? (\d{1,20})")
#: A script defines a field or a ring, or a polynomial. No list with entries may stand there.
_DEFINITION = re.compile(
    r" *(?:gap> |sage: )?\w{1,40}\.?(?:<\w{1,20}>)? ?:?= ?"
    r"(?:(?:\w{1,30} ?[(<] ?)?§(?:\[[\"'A-Za-z]{0,20}\])?(?: ?, ?[\w\"'=]{1,40}){0,3} ?,? ?\)?"
    r"|[\w.§]{1,40}\((?!.*\d[ ,;]+-?\d)[^][(){},]{0,99}\)"
    r"|[\w*^]{1,40}(?: ?[-+] ?[\w*^]{1,40}){1,99});{0,2}"
)
_OCTAVE_TYPE = re.compile(r"# type: (sparse|diagonal|permutation)\b")
_PARAMETERS = re.compile(r"\[\d{1,30}, ?\d{1,30}(?:, ?\d{1,30})?\](?= ?-?\w)")
_PART = re.compile(r"[^\s,;:|\[\]{}()\"]+")
#: What tables have for a value that is missing.
_MISSING = re.compile(r"(?i)nan|na|n/a|<na>|null|none|nil|inf|missing")


def parameters_in(text: str, field: Field) -> dict[str, str]:
    """Return what a header says of ``n``, ``k``, ``q`` and ``d``; nothing for any other line."""
    if header := _Q_EXTENSION.fullmatch(text):
        return header.groupdict()
    single = _PARAMETER.fullmatch(text)
    return (
        {single[1]: single[2]} if single and not (field and single[1] in field.gens_dict()) else {}
    )


def note_parameters(line: Line, field: Field, claims: Claims) -> bool:
    """Take down the sizes and the field of a header. Return whether the line is one."""
    stated = parameters_in(line.text, field)
    if "q" in stated:
        claims.fields.append(order_of(line.number, stated["q"]))
    if "n" in stated:
        claims.shapes.append(Shape(line.number, None, int(stated["n"])))
    if "k" in stated and not claims.checks:  # there need not be k checks, or n - k
        claims.shapes.append(Shape(line.number, int(stated["k"]), None))
    return bool(stated)


def note_statements(line: Line, claims: Claims) -> bool:
    """Take down what a line before the matrix states. Return whether that is what it is for."""
    if kind := _OCTAVE_TYPE.match(line.comment):
        raise fault(line.number, f"this is a {kind[1]} matrix of Octave; save full(G) instead")
    without_modulus = note_polynomials(line.number, line.text, claims)
    text = note_fields(line.number, line.text + line.comment, claims)
    for shape in _SHAPES.finditer(text):
        height, width = (int(x) if x else None for x in shape.groups() if x is not None)
        claims.shapes.append(Shape(line.number, height, width))
    if header := _CODE.match(line.text):
        claims.shapes.append(Shape(line.number, int(header[2]), int(header[1])))
        claims.conway = True
        # What follows the parameters may be a row, as in any title.
        claims.titles.append(line._replace(text=line.text[line.text.index("]") + 1 :]))
        return True
    if display := _GAP_DISPLAY.fullmatch(line.text):
        claims.subfields.append(order_of(line.number, display[1]))
        claims.terse = bool(display[2])
        claims.gap_root = f"Z<{display[1]}>"
        claims.roots.add("z")
        return True
    without_fields = FIELD.sub("§", without_modulus)
    if _SHAPES.search(without_fields):
        claims.titles.append(line._replace(text=_SHAPES.sub("matrix", without_fields)))
        return True
    is_only_a_field = not re.sub(r"^ *\w+ *:?=", "", without_fields.replace("§", "")).strip(',;" ')
    return is_only_a_field or bool(_DEFINITION.fullmatch(without_fields))


def parts_of(text: str) -> list[str]:
    """Split a line as a row would be, without its brackets and the fields that it names."""
    return _PART.findall(FIELD.sub("", text))


def may_be_entry(part: str, field: Field, claims: Claims) -> bool:
    """Return whether a part begins as a number does, or with a letter that stands for one."""
    if re.match(r"[-+\d$.]|Z<", part):
        return True
    name = re.split(r"\W", part)[0]
    return name in ("w", *TRUTH, *claims.roots) or bool(field and name in field.gens_dict())


def words_in(text: str, field: Field, claims: Claims) -> list[str]:
    """Return the parts of a line that can be no entries."""
    return [part for part in parts_of(text) if not may_be_entry(part, field, claims)]


def is_title(text: str, field: Field, claims: Claims) -> bool:
    """Return whether a line holds words: nothing else, or one that is too long for a slip."""
    if not re.search(r"[^\d ,;]", text):
        return False
    words = words_in(text, field, claims)
    has_real_word = any("=" in word or re.match(r"[^\W\d]{3}", word) for word in words)
    return bool(words) and (has_real_word or words == parts_of(text))


def _flags(text: str, width: int, field: Field, claims: Claims) -> list[bool]:
    """Flag the parts of a title that may be entries of a row of this width."""
    parts = parts_of(text)
    if len(parts) == 1 and 2 * sum(map(str.isdigit, parts[0])) > len(parts[0]):
        return list(map(str.isdigit, parts[0]))  # as in a damaged row of unspaced digits
    flags = []
    for part in parts:
        value = part.rpartition("=")[2] or part
        is_digit_string = value.isascii() and value.isdigit() and len(value) == width
        if is_digit_string and int(max(value)) < field.characteristic() <= len("0123456789"):
            flags += [True] * width
        else:
            flags.append(may_be_entry(value, field, claims) or bool(_MISSING.fullmatch(value)))
    return flags


def check_titles(rows: list[Row], field: Field, claims: Claims) -> None:
    """Refuse a title that is more likely a damaged row, and doubt one that has entries enough."""
    width = len(rows[0].entries)
    for title in claims.titles:
        flags = _flags(title.text, width, field, claims)
        count = sum(flags)
        beside_parameters = _flags(_PARAMETERS.sub("code", title.text), width, field, claims)
        longest_run = max(
            (len(list(run)) for flag, run in groupby(beside_parameters) if flag), default=0
        )
        is_mostly_entries = 2 * count >= len(flags) and count >= width - 1
        has_gaps = len(flags) == width and 2 * count > width
        if (is_mostly_entries and count) or has_gaps or longest_run >= max(width, 2):
            raise fault(title.number, "this may be a title or a damaged row; start a title with #")
        if count >= width or (len(beside_parameters) == width and any(beside_parameters)):
            cause = "this is passed over as a title, but may hold a row; start a title with #"
            claims.doubt(title.number, cause)


def without_labels(lines: list[Line], field: Field, claims: Claims) -> list[Line] | None:
    """If all lines were taken for titles because each begins with a label, put 0 for those."""
    labelled = {}
    for number, text, comment, source in reversed(claims.titles):
        label = re.match(r' ?(?:"[^"]*"|[^\s,;]+)(?= ?[,; ] ?\S)', text)
        if label is None or is_title(text[label.end() :], field, claims):
            break
        labelled[number] = Line(number, "0" + text[label.end() :], comment, source)
    return [labelled.get(line.number, line) for line in lines] if labelled else None
