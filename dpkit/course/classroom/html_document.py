"""The frame of every HTML file that is written for a class."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape


def document(
    title: str, css: str, body: Sequence[str], meta: Sequence[str] = (), separator: str = "\n"
) -> str:
    """A whole HTML file, with `separator` between its pieces.

    The title is plain text. `body` is pieces of HTML, and `meta` is further tags for the head.
    """
    pieces = [
        "<!doctype html>",
        '<html lang="en">',
        '<meta charset="utf-8">',
        *meta,
        f"<title>{escape(title)}</title>",
        f"<style>{css}</style>",
        *body,
        "</html>",
    ]
    return separator.join(pieces) + "\n"
