"""Run notebooks in the browser edition, and time every cell: `in_browser.py SITE [PATTERN ...]`.

SITE is a folder from tools/build_site.py. A pattern is such as "notebooks/09*"; the default is all
that should run there. Exercises get their model solutions. It fails if a cell raises an error, does
not end, or gives another text than the one stored. It needs the internet, for Pyodide's NumPy.
"""

import sys
import time
from pathlib import Path

import nbformat
from playwright.sync_api import Browser, Error

ROOT = Path(__file__).parents[1]
sys.path[:0] = [str(ROOT / "tests"), str(ROOT / "tools")]

from browser.edition import runs_whole  # noqa: E402
from lab import chromium  # noqa: E402
from lite import code_cells, open_notebook, run_cell, text_of, visit  # noqa: E402

PATIENCE = 60  # seconds for a cell


def run(browser: Browser, site: Path, path: Path) -> int:
    """Print a line of times, and each cell that fails. Return how many do."""
    name = path.relative_to(ROOT).as_posix()
    stored = [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
    times, faults = {}, 0
    with visit(browser, site, online=True) as (user, url, _):
        started = time.perf_counter()
        page = open_notebook(user, url, name)
        start = time.perf_counter() - started
        for at, cell in zip(code_cells(page), stored, strict=True):
            try:
                text, times[at] = run_cell(page, at, cell.source, PATIENCE)
            except Error:
                print(f"{name}, cell {at}, did not end in {PATIENCE} s")
                return faults + 1
            varies = "nbval-ignore-output" in cell.metadata.get("tags", [])
            right = "".join(map(text_of, cell.outputs))
            if "Uncaught " in text or (text != right and not varies):
                faults += 1
                print(f"{name}, cell {at}, gives\n{text[:400]}\nand not\n{right[:400]}")
    slowest = sorted(times, key=times.get, reverse=True)[:3]
    listed = ", ".join(f"{times[at]:.1f} s (cell {at})" for at in slowest)
    print(f"{name}: start {start:.0f} s, cells {sum(times.values()):.0f} s, slowest {listed}")
    return faults


def main() -> None:
    if not sys.argv[1:]:
        sys.exit(__doc__)
    site, *patterns = sys.argv[1:]
    wanted = patterns or ["notebooks/*.ipynb", "exercises/*.ipynb"]
    paths = [path for pattern in wanted for path in sorted(ROOT.glob(pattern))]
    paths = [path for path in paths if patterns or runs_whole(path)]
    with chromium() as browser:
        faults = sum(run(browser, Path(site).resolve(), path) for path in paths)
    sys.exit(f"Cells that failed: {faults}." if faults else None)


if __name__ == "__main__":
    main()
