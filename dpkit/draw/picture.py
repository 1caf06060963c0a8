"""A picture, and the way a result shows one."""

from __future__ import annotations

import base64
import re
from dataclasses import dataclass
from html import escape
from typing import Any

from dpkit.draw import style
from dpkit.messages import printable

SVG = re.compile(r'<svg [^>]*? aria-label="([^"]*)" style="([^"]*)".*?</svg>', re.DOTALL)
LIVE = re.compile(r'<div class="dpkit-live.*?</div>|<path class="dpkit-live.*?/>', re.DOTALL)
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
# By this start our outputs are known in a saved notebook, whichever release made them.
CARD = '<div class="tex2jax_ignore mathjax_ignore" style="display:inline-block;max-width:96%;'


class Drawable:
    """A result that shows itself as a picture in a notebook, and as text anywhere else."""

    def picture(self) -> Picture:
        raise NotImplementedError

    def __repr__(self) -> str:
        return printable(self.picture().text)

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        return {"text/html": self.picture().still()}


@dataclass(frozen=True, repr=False)
class Picture(Drawable):
    """Markup, with a text form that carries the same numbers."""

    text: str
    html: str = ""

    def picture(self) -> Picture:
        return self

    def markup(self) -> str:
        """The picture as HTML on a card of its own, which reads the same in any theme."""
        return f'{CARD}{style.CARD}">{self.html}</div>'

    def still(self) -> str:
        """The markup without the parts that need a kernel.

        Each SVG becomes an <img>, the one form that an untrusted notebook shows.
        """
        markup = LIVE.sub("", self.markup())
        return SVG.sub(lambda svg: image("svg+xml", svg[0].encode(), svg[1], svg[2]), markup)


def image(kind: str, data: bytes, alt: str, css: str) -> str:
    source = f"data:image/{kind};base64,{base64.b64encode(data).decode()}"
    return f'<img alt="{alt}" style="{css}" src="{source}">'


def note(text: str, *, bold: bool = False, colour: str = style.INK) -> Picture:
    """A line or short paragraph of plain text."""
    css = f"margin:4px 0;white-space:pre-wrap;color:{colour}" + ";font-weight:bold" * bold
    return Picture(text, f'<div style="{css}">{escape(text)}</div>')


def stack(*pictures: Picture) -> Picture:
    """Pictures one above another."""
    html = "".join(f"<div>{picture.html}</div>" for picture in pictures)
    return Picture("\n".join(picture.text for picture in pictures if picture.text), html)


def beside(*pictures: Picture) -> Picture:
    """Pictures side by side, or one above another where the window is too narrow."""
    css = "display:inline-block;vertical-align:top;max-width:100%;margin-right:"
    gaps = [20] * (len(pictures) - 1) + [0]
    html = "".join(
        f'<div style="{css}{gap}px">{picture.html}</div>' for picture, gap in zip(pictures, gaps)
    )
    return Picture("\n".join(picture.text for picture in pictures if picture.text), html)


def boxed(picture: Picture, width: int | None = None, height: int = 0) -> Picture:
    """A picture with room kept for it, so that its neighbours stay put as it changes."""
    css = f"min-width:min-content;max-width:100%;min-height:{height}px;display:flow-root"
    css += f";width:{width}px" * bool(width)
    return Picture(picture.text, f'<div style="{css}">{picture.html}</div>')


def scrolling(picture: Picture, height: int) -> Picture:
    """A window of fixed height on a picture that may be taller."""
    css = f"overflow:auto;height:{height}px"
    return Picture(picture.text, f'<div class="dpkit-scroll" style="{css}">{picture.html}</div>')
