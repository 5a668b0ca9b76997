"""The commands that follow the matrix in a script. They are recognized, and never run."""

import re

from ._fields import FIELD, note_fields
from ._text import PROMPT, Claims, Line

_PROMPT = re.compile(rf"^ *{PROMPT}")
_TARGET = r"(?:\w{1,40} ?:?= ?)?"
#: A command that makes a code of a named matrix.
_MAKES_CODE = re.compile(
    rf"{_TARGET}(?:codes\.)?"
    r"(?:[Ll]inearCode|GeneratorMatCode|(?P<checks>CheckMatCode|from_parity_check_matrix))"
    r" ?\( ?(?P<matrix>\w{1,40})(?: ?, ?(?:§|\w{1,30}|\"[^\"]*\")){0,2} ?\)"
)
#: A call, or a command to print.
_CALL = re.compile(rf"{_TARGET}[A-Za-z_][\w.]{{0,99}} ?\(.*\)|print \w.*")
_SHOWN = re.compile(r"(?:[Pp]rint|Display|show)? ?\(? ?(\w{1,40}) ?\)?")
_TEXT = re.compile(r"\"[^\"]*\"|'[^']*'")
_LONGEST_LINE = 400


def _leaves_the_matrix(command: str, names: set[str], claims: Claims) -> bool:
    """
    Return whether one command can be passed over. ``names`` are those that the script has set.

    It may make a code of the matrix, or show something. Any other must be a call that names neither
    the matrix nor a number, so that it cannot change the matrix or hold another.
    """
    if made := _MAKES_CODE.fullmatch(command):
        claims.checks |= bool(made["checks"])
        return made["matrix"] == claims.name
    if (shown := _SHOWN.fullmatch(command)) and shown[1] in names:
        return True
    words = re.findall(r"\w+", _TEXT.sub("", command))
    is_apart = claims.name not in words and not any(word[0].isdigit() for word in words)
    return is_apart and bool(_CALL.fullmatch(command))


def after_commands(lines: list[Line], at: int, claims: Claims) -> int:
    """
    Pass over the commands from this place on that leave the matrix as it is. Return their end.
    """
    names = {claims.name}
    for place in range(at, len(lines)):
        line = lines[place]
        if len(line.text) > _LONGEST_LINE:
            return place
        text = _PROMPT.sub("", line.text)
        for command in filter(None, map(str.strip, [] if line.is_blank() else text.split(";"))):
            without_fields = FIELD.sub("§", command)
            if not _leaves_the_matrix(without_fields, names, claims):
                return place
            if _MAKES_CODE.fullmatch(without_fields):
                note_fields(line.number, command, claims)
            names.update(re.findall(r"^(\w+) ?:?=", command))
    return len(lines)
