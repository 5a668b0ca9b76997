"""The refusal to pass one of the user's limits, and what it tells."""

from decimal import Decimal
from math import inf

from ..._limits import UNITS, options
from ...errors import TooLargeError
from ..counting import COUNTLESS
from ..types import Vector

_LONGEST_WORD = 32  # entries of a word that a message spells out
_LARGEST_NUMBER = 10**7  # that a message spells out


def limit(option: str) -> float:
    """Return the present value of a limit as a number."""
    value = getattr(options, option)
    return inf if value is None else float(value)


def rounded(number: float) -> str:
    """Return a count as a message shows it."""
    return str(int(number)) if number < _LARGEST_NUMBER else f"{Decimal(int(number)):.1e}"


def _need(task: str, option: str, estimate: float) -> str:
    """Return the start of a refusal: the task, and how much it would take."""
    about = "about" if estimate < COUNTLESS else "over"
    return f"{task} needs {about} {rounded(estimate)} {UNITS[option]}"


def _how_to_lift(option: str) -> str:
    """Return the last sentence of a refusal."""
    return f"To lift the limit, run it inside `with sage_colon_codes.options({option}=None):`."


def out_of_time(task: str, seconds: float, steps: float) -> TooLargeError:
    """Return the error for a task that was stopped after the seconds that stand for these steps."""
    cause = f"options.max_steps is {rounded(limit('max_steps'))}"
    message = f"{task} was stopped after {seconds:.3g} s, since {cause}."
    return TooLargeError(f"{message} {_how_to_lift('max_steps')}", "max_steps", int(steps))


def too_large(task: str, option: str, estimate: float, advice: str = "") -> TooLargeError:
    """Return the error that refuses ``task``, with its estimate and the way to lift the limit."""
    estimate = COUNTLESS if estimate == inf else estimate
    sentences = [
        f"{_need(task, option, estimate)}, and options.{option} is "
        f"{rounded(min(limit(option), estimate))}.",
        advice,
        _how_to_lift(option),
    ]
    return TooLargeError(" ".join(filter(None, sentences)), option, int(estimate))


def with_forecast(error: TooLargeError, forecast: float) -> TooLargeError:
    """Return a refusal with the forecast of the whole search, if only its probe budget ran out."""
    if error.option != "max_steps" or not (error.estimate or 0) <= limit("max_steps") < forecast:
        return error
    advice = "That assumes that the code is like a random one."
    refusal = too_large("finishing the search", "max_steps", min(forecast, COUNTLESS), advice)
    blame(refusal, error.__cause__)
    return refusal


def beyond_any_limit(task: str, option: str, estimate: int) -> TooLargeError:
    """Return the refusal of a task that would fail with the limit lifted too."""
    message = f"{_need(task, option, estimate)}, which is too many whatever the options are."
    return TooLargeError(message, option, estimate)


def require(task: str, option: str, estimate: float, advice: str = "") -> None:
    """Refuse ``task`` if its estimate passes the limit."""
    if estimate > limit(option):
        raise too_large(task, option, estimate, advice)


def _about_word(word: Vector) -> str:
    """Return the sentence of a refusal that points to the best word, if there is one."""
    if word is None:
        return ""
    shown = f", {word}," if len(word) <= _LONGEST_WORD else ""
    return f" The best codeword found{shown} is this error's best_word."


def add_advice(error: TooLargeError, sentence: str) -> None:
    """Add a sentence to the message of a refusal."""
    error.args = (f"{error} {sentence}",)


def add_bounds(error: TooLargeError, symbol: str, lower: int, upper: int, word: Vector) -> None:
    """Tell in a refusal what a search has proved so far, and its best word or ``None``."""
    add_advice(error, f"Proved so far: {lower} <= {symbol} <= {upper}.{_about_word(word)}")
    error.lower_bound = lower
    error.upper_bound = upper
    error.best_word = word


def replace_best_word(error: TooLargeError, word: Vector) -> None:
    """Put another best word in the attributes and the message of a refusal that has one."""
    error.args = (str(error).replace(_about_word(error.best_word), _about_word(word)),)
    error.best_word = word


def blame(error: TooLargeError, crash: BaseException | None) -> None:
    """Add to a refusal that a quicker method has crashed with this error, if one has."""
    if crash is not None and error.__cause__ is None:
        add_advice(error, f"A method that may be quicker has failed with {crash!r}.")
        error.__cause__ = crash
