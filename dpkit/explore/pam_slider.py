"""The PAM matrices in turn, and the alignment that each of them chooses."""

from __future__ import annotations

from dpkit.alignment import matrix
from dpkit.alignment.pairwise import align
from dpkit.alignment.scoring import Scoring
from dpkit.bio.substitutions.log_odds import points_per_bit
from dpkit.draw.picture import Picture, beside, boxed, note, stack
from dpkit.explore import controls
from dpkit.explore.alignment_table import blocks, scrolling
from dpkit.explore.explorer import Explorer
from dpkit.validation import whole


def pam(v: object, w: object, distance: int = 250) -> Explorer:
    """A slider for the PAM distance; the matrix and a local alignment follow it."""
    pair = controls.Pair(v, w)
    slider = controls.slider(
        "PAM distance",
        whole(distance, "distance", least=1),
        min(10, distance),
        max(400, distance),
        10,
    )

    def view() -> Picture:
        scores = matrix.pam(slider.value)
        per_bit = points_per_bit(slider.value)
        # BLAST's 11 + x is in half bits. A gap costs the same number of bits at every distance.
        scoring = Scoring(matrix=scores, rho=11 * per_bit / 2, sigma=per_bit / 2)
        found = align(*pair.read(), scoring, "local")
        bits = found.score / per_bit
        words = [
            note(f"Local score: {bits:.1f} bits", bold=True),
            note(f"{len(found.rows[0])} columns, {found.identity:.0%} identical"),
            note(blocks(found, "v")),
            note(f"In this matrix {per_bit} points make a bit."),
        ]
        return stack(
            beside(scores._picture(), boxed(stack(*words), "width:240px")),
            scrolling(found._picture()),
        )

    return Explorer([pair.boxes, [slider]], view)
