"""Run a notebook in a real kernel, as its student did."""

import os
from pathlib import Path

import nbformat
from nbclient import NotebookClient


def run_in_a_kernel(cells, path, order=None):
    """Run the cells one by one, going on after errors, and save the notebook at that path."""
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code) for code in cells])
    folder = Path(path).parent
    client = NotebookClient(notebook, allow_errors=True, timeout=120)
    settings = {"IPYTHONDIR": str(folder.parent / ".vscode" / folder.name)}
    with client.setup_kernel(cwd=str(folder), env=os.environ | settings):
        for count, index in enumerate(order or range(len(cells)), start=1):
            client.execute_cell(notebook.cells[index], index, execution_count=count)
    nbformat.write(notebook, path)
    return notebook
