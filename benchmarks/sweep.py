"""Time one pair at every size: print the sweep's table, and draw docs/sweep.png.

uv run --extra bench python benchmarks/sweep.py
"""

from pathlib import Path
from random import Random

import edlib
from Bio.Align import PairwiseAligner, substitution_matrices
from matplotlib.figure import Figure
from racing import BLAST, duration, fastest_peer, parasail_runs, race, random_proteins, row
from rapidfuzz.distance import LCSseq, Levenshtein

import dpkit
from dpkit.draw import style

SIZES = (10, 30, 90, 300, 1500, 5000, 16_000, 100_000)
BIOPYTHON = PairwiseAligner(
    mode="local",
    substitution_matrix=substitution_matrices.load("BLOSUM62"),
    open_gap_score=-12,
    extend_gap_score=-1,
)


def relatives(length):
    """Random DNA, and a copy in which one letter in ten is replaced, lost or followed by more."""
    rng = Random(length)
    v = "".join(rng.choices("ACGT", k=length))
    changed = ([rng.choice("ACGT".replace(a, "")), "", a + rng.choice("ACGT"), a] for a in v)
    return v, "".join(rng.choices(ways, [1, 1, 1, 27])[0] for ways in changed)


def local_score_runs(v, w):
    runs = {"dpkit": lambda: dpkit.score(v, w, BLAST, "local")} | parasail_runs(v, w, "local")
    if len(v) <= 300:  # beyond that it is far behind, and takes minutes to say so
        runs["Biopython"] = lambda: BIOPYTHON.score(v, w)
    return runs


def edit_distance_runs(v, w):
    return {
        "dpkit": lambda: dpkit.edit_distance(v, w),
        "edlib": lambda: edlib.align(v, w)["editDistance"],
        "RapidFuzz": lambda: Levenshtein.distance(v, w),
        "RapidFuzz `score_hint`": lambda: Levenshtein.distance(v, w, score_hint=64),
    }


def lcs_runs(v, w):
    return {
        "dpkit": lambda: len(dpkit.lcs(v, w)),
        "RapidFuzz": lambda: (len(v) + len(w) - len(LCSseq.editops(v, w))) // 2,
    }


JOBS = {
    "Local score": (local_score_runs, random_proteins),
    "Edit distance, unrelated": (edit_distance_runs, random_proteins),
    "Edit distance, related": (edit_distance_runs, relatives),
    "LCS, related": (lcs_runs, relatives),
}


def draw(ratios, path):
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for (job, values), colour, marker in zip(ratios.items(), style.SERIES, "os^D"):
        axes.loglog(SIZES, values, marker=marker, color=colour, label=job)
    axes.axhline(1, color=style.MUTED, linestyle="--", zorder=0)
    axes.set(xlabel="letters in each sequence", ylabel="dpkit's speed ÷ the fastest peer's")
    axes.xaxis.set_major_formatter("{x:,.0f}")
    axes.set_yticks([0.01, 0.03, 0.1, 0.3, 1, 3])
    axes.yaxis.set_major_formatter("{x:g} ×")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False)
    figure.savefig(path, dpi=120, metadata={"Software": None})


def main():
    for runs, make in JOBS.values():
        runs(*make(2000))["dpkit"]()  # to load the kernels
    dpkit.score(*random_proteins(200), BLAST, "local")
    ratios = {job: [] for job in JOBS}
    row("Letters", *JOBS)
    row("--:", *["---"] * len(JOBS))
    for size in SIZES:
        cells = []
        for job, (runs, make) in JOBS.items():
            times = race(runs(*make(size)), seconds=1)
            peer, ratio = fastest_peer(times)
            ratios[job].append(ratio)
            cells.append(f"{duration(times['dpkit'])}, **{ratio:.2g} ×** {peer.split()[0]}")
        row(f"{size:,}", *cells)
    draw(ratios, Path(__file__).parent.parent / "docs" / "sweep.png")


if __name__ == "__main__":
    main()
