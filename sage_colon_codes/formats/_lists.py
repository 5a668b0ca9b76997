"""Lists in the commands and assignments of GAP, Macaulay2, Magma, MATLAB, NumPy and Sage."""

import re
from itertools import islice

from ._brackets import Brackets, List
from ._fields import FIELD, note_fields, note_roots, order_of
from ._text import PROMPT, Claims, Line, Read, Row, Shape, fault

_FACTOR = r"Z<\d+\^\d+>(?:\^\d{1,40})?|One\( ?(?:§|\w+) ?\)"
_CALL = (
    r"(?:(?:np|numpy|codes)\.)?(?:array|[Mm]atrix|mutableMatrix|ImmutableMatrix|map|u?int\d\d?"
    r"|LinearCode|GeneratorMatCode|CheckMatCode)"
)
_ARGUMENT = r"(?:\(§\)|§|\w{1,30})(?:\^\d{1,30})? ?[,|] ?"
#: What may stand before the list and after it, with ``§`` for a field.
_HEAD = re.compile(
    rf" ?(?:{PROMPT})?(?:return |(?P<name>[\w.]{{1,40}}) ?(?P<sign>:?=) ?)?"
    rf"(?P<calls>(?:{_CALL} ?(?:[(<] ?(?:{_ARGUMENT}){{0,3}})?){{0,3}})"
    r"(?:(?:\w{1,30}|[KR]MatrixSpace\((?P<space>(?:§|\w+), ?\d{1,30}, ?\d{1,30})\)) ?! ?)?"
    rf"(?:(?P<factor>{_FACTOR}) ?\* ?)?(?=[\[{{(])"
)
_TAIL = re.compile(
    rf"(?: ?\* ?(?P<factor>{_FACTOR}))?(?: ?, ?(?:§|\w{{1,30}}(?= ?\))|\"[^\"]{{0,99}}\""
    r"|dtype=[\w.']{1,30}|shape=\((?P<shape>\d{1,30}, \d{1,30})\))){0,3}"
    rf"(?P<closing>(?: ?[)>]){{0,3}})(?: ?\* ?(?P<last>{_FACTOR}))?(?: ?;){{0,2}}"
)
_RESIDUE = re.compile(r"ZmodpZObj\(\s*(\d{1,30}),\s*(\d{1,20})\s*\)")
#: Magma may begin a list with the type of its entries.
_UNIVERSE = re.compile(rf"(?<=\[) ?(?:{FIELD.pattern}|[A-Z]\w{{0,20}}(?= ?\|[^\]]*,)) ?\|")
_WINDOW = 400  # characters in which a head or a tail must fit
_HEAD_LINES = 8


def _window(text: str) -> str:
    """Return a text with single spaces, and ``§`` for each field."""
    return FIELD.sub("§", re.sub(r"\s+", " ", text))


def _position(text: str, start: int, length: int) -> int:
    """Return the position in a text at which this much of its ``_window`` ends."""
    signs = re.compile(rf"\s+|{FIELD.pattern}|.".replace(" ?", r"\s*"), re.S).finditer(text, start)
    return max([start, *(sign.end() for sign in islice(signs, length))])


def _head(lines: list[Line], at: int) -> re.Match[str] | None:
    """Match what stands before a list that begins on this line or soon after."""
    return _HEAD.match(
        _window(" ".join(line.text[:_WINDOW] for line in lines[at : at + _HEAD_LINES]))
    )


def begins(lines: list[Line], at: int, has_words: bool) -> bool:
    """Return whether a list begins here. A title may start with a bracket, but not with a head."""
    head = _head(lines, at)
    text = lines[at].text
    if head is None:
        return False
    return (
        not has_words
        or bool(head[0].strip())
        or "ZmodpZObj" in text
        or bool(_UNIVERSE.search(text))
    )


def _drop_types(source: Brackets, number: int, claims: Claims) -> None:
    """Take down the fields that entries and rows name, and put spaces for them in the text."""
    for modulus in {match[2] for match in _RESIDUE.finditer(source.text)}:
        claims.fields.append(order_of(number, modulus))
    source.text = _RESIDUE.sub(lambda m: m[1] + re.sub(".", " ", m[0][len(m[1]) :]), source.text)
    if "|" in source.text:
        for universe in {match[0] for match in _UNIVERSE.finditer(source.text)}:
            note_fields(number, universe, claims)
        source.text = _UNIVERSE.sub(lambda m: " " * len(m[0]), source.text)


def _matrices(source: Brackets, items: list[List], start: int, claims: Claims) -> list[list[Row]]:
    """
    Return the matrices that the lists hold. One flat list of entries is cut by the stated sizes.
    """
    if len(items) > 1 or items[0].items:
        return source.matrices(items, start, items[-1].end, in_doubt=not claims.shapes)
    _, height, width = claims.shapes[-1] if claims.shapes else (0, None, None)
    if height and not width:
        width = len(source.row(items[0]).entries) // height
    return [source.flat(items[0], width)]


def read(lines: list[Line], at: int, claims: Claims) -> Read:
    """Read the lists with their head and tail, and leave on the last line what follows those."""
    head = _head(lines, at)
    number = lines[at].number
    assert head is not None
    source = Brackets(lines, at, claims)
    _drop_types(source, number, claims)
    start = _position(source.text, 0, head.end())
    items = source.lists(start)
    end = items[-1].end
    tail = _TAIL.match(_window(source.text[end : end + _WINDOW]))
    assert tail is not None
    stop = _position(source.text, end, tail.end())
    opened = re.findall("[(<]", head["calls"].replace("(§)", ""))
    if len(opened) != len(tail["closing"].replace(" ", "")):
        source.refuse_between(stop, stop + _WINDOW)
        raise fault(source.line(end), "the brackets around the matrix do not match")
    around = source.text[:start] + " " + source.text[end:stop]
    note_fields(number, re.sub(r"\s+", " ", around), claims)
    note_roots(number, source.text[:stop], claims)
    _note_call(number, head, tail, claims)
    matrices = _matrices(source, items, start, claims)
    last = source.place(stop)
    lines[last] = lines[last]._replace(text=source.text[stop:].partition("\n")[0], comment="")
    return Read(matrices, last)


def _note_call(line: int, head: re.Match[str], tail: re.Match[str], claims: Claims) -> None:
    """Take down the sizes, the factor and the kind of matrix that stand around the list."""
    calls = head["calls"]
    factors = list(filter(None, (head["factor"], tail["factor"], tail["last"])))
    if len(factors) > 1:
        raise fault(line, "the matrix has several factors")
    if factors:
        claims.modular = True
        claims.factor = "1" if factors[0].startswith("One") else factors[0]
    claims.checks |= "CheckMatCode" in calls
    claims.name = "" if "Code" in calls else head["name"] or ""
    for text in filter(None, (calls, head["space"], tail["shape"])):
        sizes = [int(x) for x in re.findall(r"(?<!\w)\d+", text)]
        if len(sizes) == 2:
            claims.shapes.append(Shape(line, sizes[0], sizes[1]))
        elif len(sizes) == 1 and ("<" in text or head["sign"] == ":="):  # Magma gives the length
            claims.shapes.append(Shape(line, None, sizes[0]))
        elif len(sizes) == 1 and (head["sign"] or "matrix" in text):  # Sage gives the height
            claims.shapes.append(Shape(line, sizes[0], None))
        elif sizes:
            raise fault(line, "give both the number of rows and the number of columns")
