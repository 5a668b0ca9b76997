"""What every reader shares: lines, rows of entries, and what a file states about its matrix."""

import codecs
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from .._common.arrays.arithmetic import FLOAT64_BOUND
from .._common.types import Scalar

_TYPOGRAPHY = str.maketrans(
    {**dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-"), "\ufeff": None, "\x1a": None}
)
# A spreadsheet's #REF! is a damaged entry, and no comment.
_COMMENT = re.compile(r"#(?![A-Z/0]{1,9}[!?]|N/A)|//|^ *(?:%|--(?! *-* *$))|(?<=[ ;\]])%")
_GAP_ROOT = re.compile(r"\bZ\( ?(\d+)(?:(?:\^|, ?)(\d+))? ?\)")
_FLOAT = re.compile(r"[+-]?\d{1,20}(?:\.(?P<decimals>\d{0,20}))?(?:[eE]\+?(?P<exponent>\d{1,3}))?")
#: The prompts of GAP, Sage, MATLAB and Python.
PROMPT = r"(?:gap>|sage:|>>>?) "
TRUTH = {"True": "1", "TRUE": "1", "true": "1", "False": "0", "FALSE": "0", "false": "0"}

#: The most digits of a size or an index.
SIZE_DIGITS = 30
_QUOTED = 20  # characters of an entry that a message repeats
_LISTED = 10  # lines or names that a message lists
_SHORT_LINE = 80  # the lines of a long file are mostly this short and few, and are read only once


class Line(NamedTuple):
    """A line of the file, with its white space made single."""

    number: int
    text: str  # without its comment
    comment: str
    source: str = ""  # as it stands in the file, with its tabs and its alignment

    def is_blank(self) -> bool:
        """Return whether the line holds only a comment, or only a spreadsheet's empty cells."""
        return not self.text.strip(',;" ')


class Row(NamedTuple):
    """A row of the matrix, whose entries are still text."""

    line: int  # on which it begins
    entries: list[str]


class Read(NamedTuple):
    """The matrices that a reader has found, and the place of the first line that it left."""

    matrices: list[list[Row]]
    end: int


class Order(NamedTuple):
    """The size of a field that a line names. QQ has the characteristic 0."""

    line: int
    p: int
    degree: int


class Statement(NamedTuple):
    """A polynomial or an equation that a line holds, as text."""

    line: int
    text: str


class Shape(NamedTuple):
    """The sizes of the matrix, as far as a line states them."""

    line: int
    height: int | None
    width: int | None


@dataclass
class Claims:
    """What a file states. Each claim comes with its line, and the matrix must bear it out."""

    fields: list[Order] = field(default_factory=list)
    subfields: list[Order] = field(default_factory=list)
    mentions: list[Order] = field(default_factory=list)  # in prose, or as the field of a ring
    moduli: list[Statement] = field(default_factory=list)
    formulas: list[Statement] = field(default_factory=list)  # any of which may be a modulus
    shapes: list[Shape] = field(default_factory=list)
    titles: list[Line] = field(default_factory=list)  # the lines that were passed over as words
    roots: set[str] = field(default_factory=set)  # names for the generator of the field
    symbols: dict[str, Scalar] = field(default_factory=dict)  # the letters that have been read
    gap_root: str = ""  # what ``z`` stands for in GAP's ``Display``
    conway: bool = False  # a letter is Conway's root, unless a modulus is stated
    name: str = ""  # that a script gives to the matrix
    terse: bool = False  # ``2a3`` is ``2*a^3``
    modular: bool = False  # integers are reduced modulo the characteristic
    factor: str = "1"  # of the whole matrix
    checks: bool = False  # the rows are parity checks
    table: bool = False  # they have no brackets, so they may have labels
    doubts: list[str] = field(default_factory=list)  # the guesses that the reading rests on

    def doubt(self, line: int | None, cause: str) -> None:
        """Note a guess, which becomes a warning. A binary file has no lines."""
        self.doubts.append(cause if line is None else f"line {line}: {cause}")


def quoted(text: str) -> str:
    """Return the start of a text from the file, for a message."""
    return repr(text.strip()[:_QUOTED].strip())


def listed(items: Iterable[object]) -> str:
    """Return the first few of some short items, for a message."""
    texts = [str(item)[:_QUOTED] for item in items]
    return ", ".join(texts[:_LISTED] + ["..."] * (len(texts) > _LISTED))


def fault(line: int, cause: str) -> ValueError:
    """Return the error that names a line and what is wrong with it."""
    return ValueError(f"line {line}: {cause}")


def on_line(line: int, error: ValueError) -> ValueError:
    """Return an error with this line before its cause, unless it names a line already."""
    return error if str(error).startswith("line ") else fault(line, str(error))


def several(starts: list[int], more: bool = False) -> ValueError:
    """Return the error for a file with matrices on these lines, and perhaps more."""
    count = f"{len(starts)} or more" if more else len(starts)
    cause = f"the file holds {count} matrices, on lines {listed(starts)}; keep one in each file"
    return fault(starts[1], cause)


def _decode(data: bytes) -> str:
    """Go by a byte-order mark, else by zero bytes, and else by whether it is valid UTF-8."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32", "replace")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    if b"\0" in data:
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le", "replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def texts_of(data: bytes) -> list[str]:
    """Return the lines of a file as they stand, with plain minus signs. The last is empty."""
    text = _decode(data)
    if not text.isascii() or "\x1a" in text:
        text = text.translate(_TYPOGRAPHY)
    return (text.replace("\r\n", "\n").replace("\r", "\n") + "\n").split("\n")


def _text_and_comment(text: str) -> tuple[str, str]:
    """Return the text of a line and its comment, with white space made single."""
    text = re.sub(r"\s\s+|[^\S ]", " ", text)
    if "Z(" in text:
        text = _GAP_ROOT.sub(lambda m: f"Z<{m[1]}^{m[2] or 1}>", text)
    cut = comment.start() if (comment := _COMMENT.search(text)) else len(text)
    return text[:cut].rstrip(), text[cut:]


_of_short_line = lru_cache(4096)(_text_and_comment)


def line_of(number: int, text: str) -> Line:
    """Set the comment apart. GAP's ``Z(p^m)`` becomes the one word ``Z<p^m>``."""
    split = _of_short_line if len(text) <= _SHORT_LINE else _text_and_comment
    return Line(number, *split(text), text)


def without_comment(line: Line) -> str:
    """Return a line as it stands in the file, up to its comment."""
    return _COMMENT.split(line.source, maxsplit=1)[0] if line.comment else line.source


def lines_of(texts: list[str]) -> Iterator[Line]:
    """Join GAP's lines that end in one backslash, and let one empty line stand for many."""
    begun: list[str] = []
    was_empty = False
    for number, text in enumerate(texts, 1):
        if text.endswith("\\") and not text.endswith("\\\\") and not _COMMENT.search(text):
            begun.append(text[:-1])
        elif begun or text or not was_empty:
            line = line_of(number - len(begun), "".join([*begun, text]))
            begun = []
            was_empty = not (line.text or line.comment)
            yield line


def without_inner_spaces(text: str) -> str:
    """Return a row without the spaces that stand inside its entries, as in ``2 * a + 1``."""
    text = re.sub(r" ?([*^/]) ?", r"\1", text)
    return re.sub(r" ([+-]) ", r"\1", text) if re.search("[A-Za-z]", text) else text


def _entries(text: str) -> list[str]:
    """
    Split the text of a row into entries. An error does not name the line, so that results can be
    cached.
    """
    for cell in re.findall(r'"([^"]*)"', text.strip(",; ")) if text.count('"') > 1 else ():
        if len(_entries(cell)) > 1 and text.strip(",; ") != f'"{cell}"':
            raise ValueError(f"{quoted(cell)} has two readings: one entry in quotes, or several")
    text = " ".join(text.replace('"', "").replace("|", " ").split()).rstrip(",; ")
    if re.search(r"(?:^|[,;]) ?[,;]", text):
        raise ValueError("an entry is empty")
    if ";" in text and re.search(r",|\d \d", text):
        raise ValueError("semicolons are mixed with other separators; use one kind, one row a line")
    if "..." in text:
        raise ValueError("entries are left out at '...'; print the whole matrix, or save it")
    cells = re.split("[ ,;]+", without_inner_spaces(text))
    return [x if x.isdigit() else TRUTH.get(x) or _whole(x) for x in cells if x]


_of_short_row = lru_cache(4096)(_entries)


def entries(line: int, text: str) -> list[str]:
    """Split a row into its entries."""
    try:
        return _of_short_row(text)[:] if len(text) <= _SHORT_LINE else _entries(text)
    except ValueError as error:
        raise fault(line, str(error)) from None


def _whole(entry: str) -> str:
    """Write a float as an integer if it surely is one: 1.000 may be a thousand, 1E+20 rounded."""
    match = _FLOAT.fullmatch(entry)
    if not match or (match["decimals"] is None and not match["exponent"]):
        return entry
    decimals = len(match["decimals"] or "")
    value = Decimal(entry)
    is_sure = int(match["exponent"]) <= decimals if match["exponent"] else decimals != 3
    return str(int(value)) if is_sure and value == int(value) else entry


def whole_double(entry: str) -> str:
    """
    Write a double as an integer if it is one, for a format that writes doubles in full: 1E1 is ten.
    """
    if not _FLOAT.fullmatch(entry):
        return entry
    value = Decimal(entry)
    return str(int(value)) if value == int(value) and abs(value) <= FLOAT64_BOUND else entry


def naturals(line: int, parts: Iterable[str], what: str) -> list[int]:
    """Return sizes or indices as integers; ``what`` names them in a refusal."""
    parts = list(parts)
    if not all(x.isascii() and x.isdigit() and len(x) <= SIZE_DIGITS for x in parts):
        raise fault(line, f"{what} must be non-negative integers")
    return list(map(int, parts))
