"""Which reader a file needs. One matrix, with what comes before it, must account for all of it."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from operator import attrgetter

from .._common.types import Field, Matrix
from . import _alist, _foreign, _latex, _lists, _macaulay2, _market, _numpy, _tables
from ._entries import matrix_of
from ._fields import FIELD, choose_field
from ._labels import bare
from ._polynomials import note_polynomials
from ._scripts import after_commands
from ._text import Claims, Line, Read, Row, fault, lines_of, quoted, several, texts_of
from ._titles import (
    check_titles,
    is_title,
    may_be_entry,
    note_parameters,
    note_statements,
    parameters_in,
    parts_of,
    without_labels,
    words_in,
)

_MOST_MATRICES = 30  # to count in a file that has several
_ASSIGNMENT = re.compile(r" *\w{1,40} *:?=")
_LETTER = re.compile("(?!Z<)[A-Za-z]")
_ROWS_IN_COMMAND = re.compile(r"\d ?[\]}] ?, ?[\[{] ?-?\d|\\begin|\([^()]{0,60}\[ ?\[")


@dataclass
class Reading:
    """What the caller, or the file's name, says about a file with two readings."""

    alist: bool
    header: bool | None
    index: bool | None
    rows_first: bool | None


def _by_its_marks(
    lines: list[Line], at: int, has_words: bool, field: Field, claims: Claims
) -> Read | None:
    """Read a matrix whose first line shows its format, if one begins here."""
    line = lines[at]
    if _latex.begins(line):
        return _latex.read(lines, at, claims)
    if _macaulay2.begins(line):
        return _macaulay2.read(lines, at, claims)
    if _tables.begins_frame(line):
        return _tables.read_frame(lines, at, claims)
    if _tables.begins_columns(line):
        return _tables.read_columns(lines, at, _ends_table(field, claims))
    if _lists.begins(lines, at, has_words):
        return _lists.read(lines, at, claims)
    return None


def _ends_table(field: Field, claims: Claims) -> _tables.Stop:
    """
    Return a test for the first line after plain rows: a line that has words, assigns to a name, or
    is a header.
    """
    return lambda line: bool(
        is_title(line.text, field, claims)
        or _ASSIGNMENT.match(line.text)
        or parameters_in(line.text, field)
    )


def _next_matrices(lines: list[Line], start: int, field: Field, claims: Claims) -> Read:
    """Pass over the titles and statements from here on, and read what follows them."""
    for at in range(start, len(lines)):
        line = lines[at]
        if line.is_blank():
            note_statements(line, claims)
            continue
        if note_parameters(line, field, claims):
            continue
        has_words = is_title(line.text, field, claims)
        if found := _by_its_marks(lines, at, has_words, field, claims):
            return found
        if note_statements(line, claims):
            continue
        if not has_words:
            lines[at] = line._replace(text=FIELD.sub("", line.text))
            return _tables.read(lines, at, claims, _ends_table(field, claims))
        if _ROWS_IN_COMMAND.search(line.text):
            raise fault(line.number, "a matrix stands in a command that is not understood")
        claims.titles.append(line)
    return Read([], len(lines))


def _first_word(rows: list[Row], field: Field, claims: Claims) -> ValueError | None:
    """Return the error for the first cell of these rows that can be no entry, if there is one."""
    for line, cells in rows:
        for cell in cells:
            if not (
                may_be_entry(cell, field, claims) or re.fullmatch(r"[a-z]\d?(?:[-+^*].*)?", cell)
            ):
                return fault(line, f"{quoted(cell)} is not understood")
    return None


def _refuse_the_rest(
    matrices: list[list[Row]], lines: list[Line], at: int, field: Field, claims: Claims
) -> None:
    """Refuse several matrices, or anything from this place on: by name if it is a matrix too."""
    stray = next((line for line in lines[at:] if not line.is_blank()), None)
    if (stray or len(matrices) > 1) and (error := _first_word(matrices[0], field, claims)):
        raise error
    with suppress(ValueError):  # what follows is then no matrix
        while stray and len(matrices) < _MOST_MATRICES and at < len(lines):
            theirs = Claims(roots=claims.roots)
            more, end = _next_matrices(lines, at, field, theirs)
            if not more or not all(rows and rows[0].entries for rows in more):
                break
            has_lost_brackets = theirs.table and more[0][0].line <= matrices[-1][-1].line + 1
            if has_lost_brackets or any(_first_word(rows, field, claims) for rows in more):
                break
            matrices = matrices + more
            at = _macaulay2.read_type(lines, end, Claims())
    if len(matrices) > 1:
        more_follow = len(matrices) >= _MOST_MATRICES and not all(x.is_blank() for x in lines[at:])
        raise several([rows[0].line for rows in matrices if rows], more_follow)
    if stray:
        raise fault(
            stray.number, f"{quoted(stray.text)} stands outside the rows, and is not understood"
        )


def _of_lines(lines: list[Line], field: Field, reading: Reading, claims: Claims) -> Matrix:
    """Return the one matrix in a text. The readers change the lines that they leave partly read."""
    left = lines[:]
    matrices, end = _next_matrices(left, 0, field, claims)
    if not any(row.entries for rows in matrices for row in rows):
        return _of_labelled_lines(lines, field, reading, claims)
    end = _macaulay2.read_type(left, end, claims)
    end = end if claims.table else after_commands(left, end, claims)
    _refuse_the_rest(matrices, left, end, field, claims)
    rows = matrices[0]
    if claims.table and (reading.alist or _alist.resembles(rows)):
        claims.checks = True
        return _alist.checks(rows, field, claims, reading.rows_first)
    for line in filter(attrgetter("comment"), lines):
        note_polynomials(line.number, line.comment, claims)
    names_a_field = bool(claims.fields or claims.mentions)
    has_letters = names_a_field and any(_LETTER.search(" ".join(row.entries)) for row in rows)
    field = choose_field(field, claims, has_letters)
    if claims.table:
        _tables.require_one_separator(rows, left)
        rows = bare(rows, left, field, claims, reading.header, reading.index)
    rows = _tables.spread(rows, field)
    result = matrix_of(rows, field, claims)
    check_titles(rows, field, claims)
    return result


def _no_matrix(field: Field, claims: Claims) -> ValueError:
    """Return the error for a text without rows, as when a column of words makes all titles."""
    cause = "the file holds no matrix"
    last = claims.titles[-1] if claims.titles else None
    if last and (words := words_in(last.text, field, claims)):
        cause += f"; line {last.number} is no row, since {quoted(words[0])} is no entry"
    return ValueError(cause)


def _of_labelled_lines(lines: list[Line], field: Field, reading: Reading, claims: Claims) -> Matrix:
    """Read a text in which every line has words, if those are an index of the rows."""
    numbered = without_labels(lines, field, claims)
    if numbered is None:
        raise _no_matrix(field, claims)
    first = next(line for line, other in zip(lines, numbered, strict=True) if line != other)
    if not reading.index:
        label = quoted(parts_of(first.text)[0])
        raise fault(first.number, f"the rows begin with labels such as {label}; say index=True")
    claims.titles.clear()
    return _of_lines(numbered, field, replace(reading, header=reading.header or False), claims)


def parse(data: bytes, field: Field, reading: Reading, claims: Claims) -> Matrix:
    """Return the matrix in a file. What else it says, and each guess, goes into ``claims``."""
    if _numpy.begins(data):
        return _numpy.read(data, field, claims)
    _foreign.refuse_binary(data)
    texts = texts_of(data)
    rest = lines_of(texts)
    head = list[Line]()
    for line in rest:  # the body of a MatrixMarket file is read without making lines of it
        head.append(line)
        if not line.is_blank():
            break
    for at, line in enumerate(head):
        if _market.begins(line):
            return _market.read(head, at, texts, field, claims)
    lines = [*head, *rest]
    try:
        return _of_lines(lines, field, reading, claims)
    except ValueError as error:
        raise _foreign.named(error, lines, field) from None
