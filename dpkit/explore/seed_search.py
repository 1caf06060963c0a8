"""What a search by seeds costs, and which true hits it would miss."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from dpkit import limits
from dpkit.alignment.inputs import as_named_sequences, as_sequence
from dpkit.alignment.result import Alignment
from dpkit.alignment.scoring import Scoring
from dpkit.alignment.statistics.search import search, with_rare_letters
from dpkit.draw import style
from dpkit.draw.picture import Picture, note, stack
from dpkit.draw.tracks import Span, Track, ruled
from dpkit.explore import controls
from dpkit.explore.explorer import Explorer
from dpkit.messages import counted

LONGEST = 6  # letters in a seed
HIGHEST = 30  # threshold
TRUSTED, LISTED = 0.001, 14  # the E-value of a true hit, and how many are drawn
EXACT, SIMILAR = "identical words", "similar words"


def identical_seeds(query: str, targets: Sequence[str], k: int) -> int:
    words = Counter(_words(query, k))
    return sum(words.get(word, 0) for target in targets for word in _words(target, k))


def _words(text: str, k: int) -> Iterator[str]:
    return (text[i : i + k] for i in range(len(text) - k + 1))


def similar_seeds(query: str, targets: Sequence[str], scoring: Scoring) -> list[list[int]]:
    """`[k][t]` counts the pairs of words of k letters that score t or more."""
    import numpy as np

    # The dash between two targets scores so badly that no word lies across it.
    letters, codes = np.unique(list("-".join(targets)), return_inverse=True)
    weights = scoring.weights
    against = {
        a: np.array(
            [
                -1e9 if b == "-" else weights.units.unscaled(weights.pair(a, b))
                for b in letters.tolist()
            ]
        )
        for a in set(query)
    }
    counts = np.zeros((LONGEST + 1, HIGHEST + 1), int)
    ending: list[np.ndarray] = []  # scores of the words of 1, 2, … letters that end at this row
    for a in query:
        row = against[a][codes]
        ending = [row, *(shorter[:-1] + row[k:] for k, shorter in enumerate(ending, 1))]
        for k, scores in enumerate(ending, 1):
            good = np.minimum(scores[scores >= 1], HIGHEST).astype(int)
            counts[k] += np.bincount(good, minlength=HIGHEST + 1)
        del ending[LONGEST - 1 :]
    return [row[::-1].cumsum()[::-1].tolist() for row in counts]


def seeds_on(found: Alignment, k: int, threshold: int | None) -> list[Span]:
    """The words of the query that are seeds, as this alignment pairs them."""
    weights, path = found.scoring.weights, found.path
    words = zip(*(_words(found.scoring.normalise_case(row), k) for row in found.rows))

    def is_seed(x: str, y: str) -> bool:
        if threshold is None or "-" in x + y:
            return x == y
        return weights.units.unscaled(sum(map(weights.pair, x, y))) >= threshold

    return [(path[at][0], path[at][0] + k) for at, pair in enumerate(words) if is_seed(*pair)]


def seeds(query: object, database: object, scoring: Scoring) -> Explorer:
    """Sliders for a seed's length and its least score, against the work and the hits that follow.

    A hit of the full search counts as found if a seed lies on its alignment.
    """
    widened = with_rare_letters(scoring)
    text = widened.normalise_case(as_sequence(query, "query", widened))
    targets = [widened.normalise_case(w) for w in as_named_sequences(database, widened).values()]
    if not 0 < (cells := len(text) * sum(map(len, targets))) <= limits.SEEDED_CELLS:
        raise ValueError(
            f"The search has {cells:,} cells, and this explorer takes from 1 to "
            f"{limits.SEEDED_CELLS:,}. Change the query or the database, or use dpkit.search."
        )
    hits = [hit for hit in search(query, database, scoring)[:LISTED] if hit.e_value < TRUSTED]
    identical = {k: identical_seeds(text, targets, k) for k in range(2, LONGEST + 1)}
    similar = similar_seeds(text, targets, widened)
    kind = controls.choice("seeds are", [EXACT, SIMILAR], EXACT, width=230)
    length = controls.slider("length k", 4, 2, LONGEST)
    least = controls.slider("threshold T", 11, 1, HIGHEST)

    def view() -> Picture:
        k, threshold = length.value, least.value if kind.value == SIMILAR else None
        least.disabled = threshold is None
        count = identical[k] if threshold is None else similar[k][threshold]
        rows = []
        for hit in hits:
            spans = seeds_on(hit.alignment, k, threshold)
            remark = f"found: {counted(len(spans), 'seed')}" if spans else "missed"
            colour = style.MATCH if spans else style.MISMATCH
            rows.append(Track(hit.name, spans, [hit.alignment.v_range], remark, colour))
        found = sum(bool(row.blocks) for row in rows)
        work = f"Work: {counted(count, 'seed')} to extend"
        work += f", or one for every {counted(cells // count, 'cell')}" if count else ""
        summary = stack(
            note(f"Found: {found} of {counted(len(rows), 'true hit')}", bold=True),
            note(work, bold=True),
        )
        if not rows:
            return summary
        drawing = ruled(rows, len(text), "position in the query", 800, remarks=120)
        return stack(
            summary,
            Picture("\n".join(f"{row.name} {row.remark}" for row in rows), drawing),
            note("Grey: the alignment that the full table finds. Blue: the seeds on it."),
        )

    return Explorer([[kind, length, least]], view)
