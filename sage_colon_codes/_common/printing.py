"""What the text and LaTeX forms of all classes share."""

from typing import Any

from sage.misc.latex import latex

from .types import Field, Ring

_MOST_VARIABLES = 8  # that are typeset one by one


class Typeset:
    """Lets Jupyter typeset an object from its ``_latex_``."""

    def _repr_latex_(self) -> str:
        """Return the LaTeX that Jupyter displays."""
        return rf"$\displaystyle {latex(self)}$"


class Sheet(Typeset):
    """A table or explanation, which Sage's notebook kernel typesets even without ``show``."""

    def _rich_repr_(self, manager: Any, **_: Any) -> Any:
        """Return LaTeX output for Sage's notebook kernel, or ``None`` for any other display."""
        in_notebook = "notebook" in str(manager) and manager.preferences.text is None
        if in_notebook and manager.types.OutputLatex in manager.supported_output():
            return manager.types.OutputLatex(self._repr_latex_())
        return None


def field_name(field: Field) -> str:
    """Name a field as Sage's codes do, and an infinite one in full."""
    return f"GF({field.order()})" if field.is_finite() else str(field)


def ring_latex(ring: Ring) -> str:
    """Typeset a polynomial ring, with dots if it has many variables."""
    names = [str(latex(x)) for x in ring.gens()]
    shown = names if len(names) <= _MOST_VARIABLES else [names[0], r"\dots", *names[-2:]]
    return f"{latex(ring.base_ring())}[{', '.join(shown)}]"


def counted(number: int, noun: str) -> str:
    """Return a number with its noun, in the plural where that is due."""
    return f"{number} {noun}{'' if number == 1 else 's'}"
