"""The one set of controls that the explorers share."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import ipywidgets as widgets

from dpkit import limits
from dpkit.alignment.inputs import from_text_box
from dpkit.alignment.scoring import Scoring
from dpkit.bio.pasted import unwrap
from dpkit.draw.board import check_drawable

LOOK = {"style": {"description_width": "initial"}}
LABELS = {"mu": "μ mismatch", "sigma": "σ gap letter", "rho": "ρ gap opening"}


def _layout(width: int) -> dict[str, str]:
    return {"width": f"{width}px", "margin": "2px 10px 2px 2px"}


def slider(label: str, value: int, least: int, most: int, step: int = 1, width: int = 280) -> Any:
    return widgets.IntSlider(
        value, least, most, step, description=label, layout=_layout(width), **LOOK
    )


def choice(label: str, options: Sequence[str], value: str, width: int = 170) -> Any:
    if value not in options:
        raise ValueError(f"{label} is {value!r}. It must be one of: {', '.join(options)}.")
    return widgets.Dropdown(
        options=options, value=value, description=label, layout=_layout(width), **LOOK
    )


def line(label: str, value: str = "", *, on_enter: bool = False, width: int = 260) -> Any:
    return widgets.Text(
        value, description=label, continuous_update=not on_enter, layout=_layout(width), **LOOK
    )


def button(label: str) -> Any:
    return widgets.Button(description=label, layout=_layout(80))


class Pair:
    """Boxes for v and w, into which a whole FASTA record may be pasted."""

    def __init__(self, v: object, w: object, names: tuple[str, str] = ("v", "w")) -> None:
        self.boxes = [
            widgets.Textarea(
                unwrap(text, name),
                description=name,
                placeholder="type or paste a sequence",
                rows=1,
                layout=_layout(210),
                **LOOK,
            )
            for name, text in (("v", v), ("w", w))
        ]
        self._given, self._names = [box.value for box in self.boxes], names

    @property
    def names(self) -> tuple[str, str]:
        """A sequence keeps its name until it is edited."""
        v, w = (
            name if box.value == given else box.description
            for box, given, name in zip(self.boxes, self._given, self._names)
        )
        return v, w

    def read(self, most_cells: int = limits.EXPLORED_CELLS) -> tuple[str, str]:
        v, w = (from_text_box(box.value, box.description) for box in self.boxes)
        for k, (box, letters) in enumerate(zip(self.boxes, (v, w))):
            if "\n" in box.value:  # the box shows one line
                self._given[k] = letters if box.value == self._given[k] else self._given[k]
                box.value = letters
        if (len(v) + 1) * (len(w) + 1) > most_cells:
            raise ValueError(
                f"{len(v):,} × {len(w):,} letters is past this explorer's limit of "
                f"{most_cells:,} cells. Use shorter pieces, or dpkit.align(v, w)."
            )
        return v, w

    def read_short(self) -> tuple[str, str]:
        v, w = self.read()
        check_drawable(len(v), len(w))
        return v, w


class Penalties:
    """Sliders for some of a scoring's penalties."""

    def __init__(self, scoring: Scoring, names: Sequence[str], width: int = 390) -> None:
        self._scoring = scoring
        self.sliders = {}
        for name in names:
            value = getattr(scoring, name)
            usual = 15 if name == "rho" else 5
            most = max(usual * (1 if scoring.matrix is None else 2), math.ceil(2 * value))
            self.sliders[name] = widgets.FloatSlider(
                float(value),
                min=0,
                max=most,
                step=0.25 if most <= 10 else 0.5,
                description=LABELS[name],
                layout=_layout(min(width, 840 // len(names))),
                **LOOK,
            )

    def read(self) -> Scoring:
        return self._scoring.changed(**{name: s.value for name, s in self.sliders.items()})


def adjustable(scoring: Scoring) -> list[str]:
    """The penalties that this scoring uses, and that a slider can stand for."""
    if not isinstance(scoring, Scoring):
        raise TypeError(f"scoring must be a Scoring, such as Scoring(mu=2), not {scoring!r}.")
    if scoring.gap is not None or scoring.rho < 0:
        raise ValueError("An explorer needs gaps that cost rho + sigma*x. Use dpkit.table instead.")
    used = {
        "mu": scoring.matrix is None and scoring.mu < math.inf,
        "sigma": scoring.matrix is None or "-" not in scoring.matrix.letters,
        "rho": scoring.rho > 0,
    }
    return [name for name in used if used[name]]
