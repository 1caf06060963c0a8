"""The course's one visual language.

The hues are Okabe and Ito's, which colour-blind readers can tell apart. Whatever has a colour
also has a mark of its own: a line style, a symbol or a label.
"""

import math

from dpkit.decimals import is_exact

PAPER = "#ffffff"
INK = "#1f2933"
MUTED = "#5f6b7a"
FAINT = "#d5dae1"
DOT = "#9aa5b1"

MATCH, MATCH_FAINT, MATCH_TINT = "#0072b2", "#8fc3e6", "#cde6f7"
MISMATCH, MISMATCH_TINT = "#c25400", "#fde0c8"
GAP, GAP_TINT = "#a6457f", "#f2dcea"
BEST, BEST_TINT = "#f0d442", "#fdf5c4"  # the best path, as if drawn with a highlighter
BEST_PALE = "#f9ecab"  # a path that is as good
RIVAL = "#008563"  # a second path, dashed
SERIES = (MATCH, MISMATCH, RIVAL, GAP, MUTED, "#e69f00")

SANS = "Helvetica,Arial,sans-serif"
MONO = "Menlo,Consolas,monospace"
CARD_LOOK = (
    f"overflow:auto;padding:10px 14px;background-color:{PAPER};"
    f"color:{INK};border:1px solid {FAINT};border-radius:6px;font-family:{SANS};font-size:14px;"
    "line-height:1.4"
)


def number(value: object) -> str:
    """A number as it is drawn: short, with a true minus sign.

    A decimal that the tables add exactly keeps all its places, so that only ties look equal.

    >>> number(-2.0), number(1 / 3), number(0.100001), number(-math.inf), number(None)
    ('−2', '0.3333', '0.100001', '−∞', '')
    """
    if value is None:
        return ""
    if isinstance(value, str):
        return value
    if isinstance(value, float) and math.isfinite(value):
        if value.is_integer():
            value = int(value)
        elif abs(value) < 1e-4:
            return f"{value:.1e}"
        elif not is_exact(value):
            value = round(value, 4)
    return str(value).replace("-", "−").replace("inf", "∞")


def short_name(name: str) -> str:
    """A name in at most 24 characters. Its end is kept, since names often differ there."""
    if len(name) > 24:
        name = f"{name[:14]}…{name[-9:]}"
    return visible(name)


def visible(text: str) -> str:
    """The text with a dot in place of each control character."""
    return "".join(char if char.isprintable() else "·" for char in text)
