"""Words for the user: the name that they meant, a warning at their own line, a count."""

from __future__ import annotations

import difflib
import inspect
import re
import sys
import warnings
from collections.abc import Collection, Sequence

LISTED = 40  # choices, in one message
CONTROL_CODE = re.compile(r"[\0-\x08\x0b-\x1f\x7f-\x9f]")  # all but the tab and the line break
ASCII_SPELLINGS = {
    "−": "-", "–": "-", "×": "x", "·": ".", "…": "...", "∞": "inf",
    "✓": "+", "✗": "x", "○": "o",
    "↓": "v", "↑": "^", "◄": "<", "→": "->", "←": "<-",
    "μ": "mu", "σ": "sigma", "ρ": "rho", "δ": "delta", "λ": "lambda", "τ": "tau",
}  # fmt: skip


def look_up(name: str, known: Collection[str], what: str) -> str:
    """The known name that was meant.

    >>> look_up("blosum62", ["BLOSUM62", "PAM250"], "matrix")
    'BLOSUM62'
    """
    if not isinstance(name, str):
        raise TypeError(f"The name of the {what} must be a string, not {type(name).__name__}.")
    by_lower_case = {other.casefold(): other for other in known}
    wanted = name.strip().casefold()
    if wanted in by_lower_case:
        return by_lower_case[wanted]
    close = [other for other in by_lower_case if len(wanted) > 2 and other.startswith(wanted)]
    if not close:
        close = difflib.get_close_matches(wanted[:100], by_lower_case)
    if close:
        advice = f"Did you mean {' or '.join(by_lower_case[other] for other in close[:6])}?"
    else:
        verb = "are" if len(known) <= LISTED else "include"
        advice = f"The choices {verb} {', '.join(list(known)[:LISTED])}."
    raise ValueError(f"There is no {what} called {quote(name)}. {advice}")


def warn(message: str) -> None:
    """Warn at the nearest line outside dpkit, however deep inside it the mistake was noticed."""
    level = 1
    frame = inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "dpkit":
        level += 1
        frame = frame.f_back
    warnings.warn(message, stacklevel=level)


def quote(text: str) -> str:
    """A user's text, cut short enough for a message."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def quote_some(names: Sequence[str]) -> str:
    """The first three names, and how many more there are."""
    more = f" and {len(names) - 3:,} more" if len(names) > 3 else ""
    return ", ".join(map(quote, names[:3])) + more


def counted(count: int, thing: str) -> str:
    """A number with its noun.

    >>> counted(1, "column"), counted(1606, "column"), counted(2, "vertex")
    ('1 column', '1,606 columns', '2 vertices')
    """
    plural = "vertices" if thing == "vertex" else f"{thing}s"
    return f"{count:,} {thing if count == 1 else plural}"


def without_control_codes(text: str) -> str:
    r"""The text with those written out, since a terminal would obey them, and Excel choke.

    >>> print(without_control_codes("\x1b[2J"))
    \x1b[2J
    """
    return CONTROL_CODE.sub(lambda code: repr(code[0]).strip("'"), text)


def printable(text: str) -> str:
    """The text in characters that `print` can write. A pipe on Windows lacks most of Unicode."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    lacking = (char for char in ASCII_SPELLINGS if not char.encode(encoding, "ignore"))
    spelled = text.translate({ord(char): ASCII_SPELLINGS[char] for char in lacking})
    return spelled.encode(encoding, "backslashreplace").decode(encoding)
