"""Markdown, with its formulas, as HTML that needs no script and fetches nothing."""

from __future__ import annotations

import html
from collections.abc import Callable
from xml.etree import ElementTree

import mistune
from latex2mathml.converter import convert_to_element

MARKDOWN_CSS = """
.markdown img { max-width: 100% }
.markdown pre { white-space: pre-wrap }
.markdown table { border-collapse: collapse }
.markdown td, .markdown th { border: 1px solid #bbb; padding: 2px 8px }
.markdown :is(h1, h2, h3, h4) { font-size: 1em }
"""


def markdown_html(text: str, picture_at: Callable[[str], str]) -> str:
    """Any HTML in the text stays text. `picture_at` turns a picture's address into a data URL."""
    parse = mistune.create_markdown(renderer=_Renderer(picture_at), plugins=["math", "table"])
    try:
        body = parse(text)
    except RecursionError:
        body = f"<pre>{html.escape(text)}</pre>"
    return f'<div class="markdown">{body}</div>'


class _Renderer(mistune.HTMLRenderer):
    def __init__(self, picture_at: Callable[[str], str]) -> None:
        super().__init__(escape=True)
        self.picture_at = picture_at

    def image(self, text: str, url: str, title: str | None = None) -> str:
        address = html.unescape(url)
        source = address if address.startswith("data:image/") else self.picture_at(address)
        if not source:
            return f"[A picture, at {html.escape(address)}]"
        return f'<img alt="A picture" src="{html.escape(source)}">'

    def inline_math(self, text: str) -> str:
        return _mathml(text, "inline")

    def block_math(self, text: str) -> str:
        return _mathml(text, "block")


def _mathml(latex: str, display: str) -> str:
    """The formula, or its LaTeX if that has a mistake."""
    try:
        formula = convert_to_element(latex, display=display)
    except Exception:  # the converter's errors have no class in common
        return f"<code>{html.escape(latex)}</code>"
    for element in formula.iter():
        element.text = html.unescape(element.text or "")  # it writes ≤ as &#x02264;
        element.attrib.pop("href", None)
        element.attrib.pop("style", None)
    return ElementTree.tostring(formula, encoding="unicode")
