"""The refusal to pass one of the user's limits."""

from decimal import Decimal
from math import inf

from .._limits import UNITS, options
from ..errors import TooLargeError
from .types import Vector

#: Estimates stop here, well before they are too large for a float.
COUNTLESS = 10**40
_LONGEST_SHOWN = 32  # entries of a word that a message spells out


def limit(option: str) -> float:
    """Return the present value of a limit as a number."""
    value = getattr(options, option)
    return inf if value is None else float(value)


def _rounded(number: float) -> str:
    return str(int(number)) if number < 10**7 else f"{Decimal(int(number)):.1e}"


def too_large(task: str, option: str, estimate: float, advice: str = "") -> TooLargeError:
    """Return the error that refuses ``task``."""
    about = "about" if estimate < COUNTLESS else "over"
    return TooLargeError(
        f"{task} needs {about} {_rounded(estimate)} {UNITS[option]}, and options.{option} is "
        f"{_rounded(min(limit(option), estimate))}. {advice}{' ' if advice else ''}"
        f"To lift the limit, run it inside `with sage_colon_codes.options({option}=None):`.",
        option,
        int(estimate),
    )


def require(task: str, option: str, estimate: float, advice: str = "") -> None:
    """Refuse ``task`` if its estimate passes the limit."""
    if estimate > limit(option):
        raise too_large(task, option, estimate, advice)


def _about_word(word: Vector) -> str:
    """Return the sentence of a refusal that points to the best word, if there is one."""
    if word is None:
        return ""
    shown = f", {word}," if len(word) <= _LONGEST_SHOWN else ""
    return f" The best codeword found{shown} is this error's best_word."


def add_advice(error: TooLargeError, sentence: str) -> None:
    """Add a sentence to the message of a refusal."""
    error.args = (f"{error} {sentence}",)


def add_bounds(error: TooLargeError, symbol: str, lower: int, upper: int, word: Vector) -> None:
    """Tell in a refusal what a search has proved so far, and its best word or ``None``."""
    add_advice(error, f"Proved so far: {lower} <= {symbol} <= {upper}.{_about_word(word)}")
    error.lower_bound, error.upper_bound = lower, upper
    error.best_word = word


def replace_best_word(error: TooLargeError, word: Vector) -> None:
    """Put another best word in the attributes and the message of a refusal that has one."""
    error.args = (str(error).replace(_about_word(error.best_word), _about_word(word)),)
    error.best_word = word


def blame(error: TooLargeError, crash: BaseException | None) -> None:
    """Tell in a refusal of the crash of a method that might have done the job."""
    if crash is not None and error.__cause__ is None:
        add_advice(error, f"A method that may be quicker has failed with {crash!r}.")
        error.__cause__ = crash
