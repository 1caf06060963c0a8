"""What every explorer is: rows of controls above a picture that follows them."""

from __future__ import annotations

import time
import warnings
from collections.abc import Callable, Sequence
from html import escape
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

from dpkit.draw import style
from dpkit.draw.board import Cell
from dpkit.draw.picture import WIDGET_VIEW, Drawable, Picture, note, stack
from dpkit.fast import choice

STILL = "A still picture. To bring it to life, run the cells down to this one."
STEPS = {"ArrowUp": (-1, 0), "ArrowDown": (1, 0), "ArrowLeft": (0, -1), "ArrowRight": (0, 1)}
SPACE = " "
SLOW = 0.25  # seconds for a redraw, past which a picture would trail behind a dragged slider

Touch = Cell | str  # a cell that was clicked, a key, or the label of a button


class Screen(anywidget.AnyWidget):
    """A picture that can be clicked and dragged on, and which takes keys."""

    _esm = Path(__file__).with_name("screen.js").read_text("utf-8")
    _css = Path(__file__).with_name("screen.css").read_text("utf-8")
    value = traitlets.Unicode().tag(sync=True)
    trouble = traitlets.Unicode().tag(sync=True)


class Explorer(Drawable):
    """Calls `view` whenever a labelled control changes, and after each `touch` or `drag`.

    `drag` is told how far across and how far up the pointer is, as shares of the picture's pad.
    """

    def __init__(
        self,
        controls: Sequence[Sequence[Any]],
        view: Callable[[], Picture],
        touch: Callable[[Touch], None] = lambda _: None,
        drag: Callable[[float, float], None] = lambda *_: None,
    ) -> None:
        self._view, self._touch, self._drag, self._busy = view, touch, drag, False
        self._controls = {c.description: c for row in controls for c in row if c.description}
        self._screen = Screen()
        rows = [widgets.HBox(row, layout={"flex_flow": "row wrap"}) for row in controls if row]
        self._box = widgets.VBox([*rows, self._screen]).add_class("dpkit-explorer")
        self._shown = Picture("")
        self._redraw()
        for control in self._controls.values():
            if isinstance(control, widgets.Button):
                control.on_click(lambda button: self._receive({"key": button.description}))
            else:
                control.observe(lambda _: self._redraw(), "value")
        self._screen.on_msg(lambda _, sent, __: self._receive(sent))

    def _receive(self, sent: dict[str, Any]) -> None:
        if "point" in sent:
            self._redraw(lambda: self._drag(*sent["point"]))
            self._screen.send("ready for the next point")
        else:
            self._redraw(lambda: self._touch(sent.get("key") or tuple(sent["cell"])))

    def _redraw(self, act: Callable[[], None] = lambda: None) -> None:
        if self._busy:  # a view may set controls, such as the range of a slider
            return
        self._busy, started = True, time.perf_counter()
        try:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always", UserWarning)
                act()
                picture = self._view()
            doubts = dict.fromkeys(
                str(w.message) for w in caught if issubclass(w.category, UserWarning)
            )
            self._shown = stack(picture, *map(alert, doubts))
            self._screen.value, self._screen.trouble = self._shown.markup(), ""
        except ValueError as error:
            self._shown = alert(str(error))
            self._screen.value = self._screen.value or self._shown.markup()
            self._screen.trouble = str(error)
        finally:
            self._busy = False
        self._pace(time.perf_counter() - started)

    def _pace(self, seconds: float) -> None:
        """A slow picture waits for a slider's release. With Numba, only compiling is slow."""
        follows = seconds < SLOW or choice.has_numba()
        for control in self._controls.values():
            if isinstance(control, widgets.IntSlider | widgets.FloatSlider):
                control.continuous_update = follows

    def picture(self) -> Picture:
        return self._shown

    def _repr_mimebundle_(self, **_: object) -> Any:
        """The live widget, and a still picture for wherever no kernel runs."""
        still = stack(note(STILL, bold=True, colour=style.MUTED), self._shown).still()
        # The box has no bundle in Colab's ipywidgets. The screen's also tells Colab how to show it.
        data, metadata = self._screen._repr_mimebundle_() or ({}, {})
        view = data[WIDGET_VIEW] | {"model_id": self._box.model_id}
        bundle = {"text/html": still, WIDGET_VIEW: view}
        return (bundle, metadata) if metadata else bundle


def alert(message: str) -> Picture:
    return note(message, bold=True, colour=style.MISMATCH)


def hint(pointer: str, keys: str = "") -> Picture:
    """Directions for use, which are no part of the result's text or of the still picture."""
    words = f'{escape(pointer)} <span class="dpkit-keys">{escape(keys)}</span>'
    return Picture("", f'<div class="dpkit-live" style="color:{style.MUTED}">{words}</div>')
