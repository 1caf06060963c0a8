"""Run notebooks and store their outputs: `python tools/refresh.py [NOTEBOOK ...]`.

With no argument it refreshes every lesson and exercise. A second run writes the same bytes.
Wherever an exercise notebook or the teaching page states marks, they are set from the problems.
"""

import sys
from pathlib import Path

import nbformat
import stated_marks
from nbclient import NotebookClient
from nbformat import NotebookNode

from dpkit.draw.picture import WIDGET_VIEW

ROOT = Path(__file__).resolve().parent.parent
TEACHING = ROOT / "docs" / "teaching.md"
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}
# tests/nbval.cfg takes this off again, so that what is inside is still compared.
FOLD = "<details><summary>Predict first, then run this cell to see.</summary>{}</details>"


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    if "exercises" in notebook.metadata.get("dpkit", {}):
        stated_marks.write_into_notebook(notebook)
    # Timings differ from run to run, so a cell that nbval ignores keeps the outputs it has.
    kept = {
        cell.id: cell.outputs
        for cell in notebook.cells
        if "nbval-ignore-output" in cell.metadata.get("tags", []) and cell.outputs
    }
    client = NotebookClient(
        notebook,
        timeout=300,
        kernel_name="python3",
        record_timing=False,
        coalesce_streams=True,
        store_widget_state=False,
        resources={"metadata": {"path": path.parent}},
    )
    client.execute()
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = [tidy(output, cell) for output in kept.get(cell.id, cell.outputs)]
    notebook.metadata.update(nbformat.from_dict(METADATA))
    path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")


def tidy(output: NotebookNode, cell: NotebookNode) -> NotebookNode:
    # With no kernel behind it a saved widget is an error box; its still picture stays.
    output.get("data", {}).pop(WIDGET_VIEW, None)
    if "execution_count" in output:
        output.execution_count = cell.execution_count
    if "spoiler" in cell.metadata.get("tags", []):
        if "text/html" not in output.get("data", {}):
            raise ValueError(f"Only a picture can be folded away, and cell {cell.id} shows text.")
        output.data["text/html"] = FOLD.format(output.data["text/html"])
    return output


if __name__ == "__main__":
    every = [*sorted(ROOT.glob("notebooks/*.ipynb")), *sorted(ROOT.glob("exercises/*.ipynb"))]
    every += sorted(ROOT.glob("exercises/first_edition/*.ipynb"))
    for notebook_path in [Path(name) for name in sys.argv[1:]] or every:
        refresh(notebook_path)
        print("refreshed", notebook_path.name)
    page = TEACHING.read_text(encoding="utf-8")
    restated = stated_marks.write_into_page(page)
    if restated != page:
        TEACHING.write_text(restated, encoding="utf-8", newline="\n")
