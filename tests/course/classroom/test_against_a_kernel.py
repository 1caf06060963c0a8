"""An untidy notebook is run in ipykernel. Marking must give what its check showed there."""

from typing import NamedTuple

import nbformat
import pytest
from handins import rows_of
from kernel import run_in_a_kernel

from dpkit.cli import main
from dpkit.course.classroom.notebook_file import parse_notebook

pytestmark = pytest.mark.notebook

RIGHT = "def greedy_trap():\n    return 20, [1, 10, 11]\n"
WRONG = "def greedy_trap():\n    return 20, [1, 10]\n"
FROM_COINS = "def greedy_trap():\n    return 20, coins\n"
CHECK = "import dpkit\ndpkit.check('greedy_trap', greedy_trap).show()"
TOOLS = nbformat.writes(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(RIGHT)]))


class Untidy(NamedTuple):
    cells: list[str]  # before the check
    files: dict[str, str] = {}  # noqa: RUF012
    order: tuple[int, ...] = ()  # in which the student ran the cells
    needs_outputs: bool = False  # only they tell what the student did
    marks: int = 2


UNTIDY = {
    "a folder on the path": Untidy(
        ["import sys; sys.path.append('lib/mine')", "from coin_tools import *"],
        {"lib/mine/coin_tools.py": RIGHT},
    ),
    "names that are put together": Untidy(
        [
            "%run -i part",
            "import importlib\ngreedy_trap = importlib.import_module(name).greedy_trap",
        ],
        {"part.py": "name = open('na' + 'me.txt').read()", "name.txt": "far", "far.py": RIGHT},
    ),
    "another notebook": Untidy(["%run ./tools.ipynb"], {"tools.ipynb": TOOLS}),
    "autoreload": Untidy(
        [
            "%load_ext autoreload\n%autoreload 2",
            f"%%writefile draft.py\n{WRONG}",
            "from draft import greedy_trap",
            f"%%writefile draft.py\n{RIGHT}",
        ]
    ),
    "no autoreload": Untidy(
        [f"%%writefile d.py\n{WRONG}", "import d", f"%%writefile d.py\n{RIGHT}", "from d import *"],
        marks=0,
    ),
    "pylab": Untidy(["%pylab inline", "coins = array([1, 10, 11]).tolist()", FROM_COINS]),
    "earlier results": Untidy(["1", "10", "11", "5;", "coins = [Out[1], __, _]", FROM_COINS]),
    "await": Untidy(
        [
            "import asyncio\nif await asyncio.sleep(0, True):\n    coins = [1, 10]",
            "coins += [await asyncio.sleep(0, 11)]",
            FROM_COINS,
        ]
    ),
    "an old attempt below SystemExit": Untidy([f"{RIGHT}raise SystemExit\n{WRONG}"]),
    "an old attempt below an error": Untidy([f"{RIGHT}stop_here\n{WRONG}"], needs_outputs=True),
    "a program within a block": Untidy(
        [
            "import subprocess\nwith open('log', 'w') as log:\n"
            "    subprocess.run(['sleep', '0'], stdout=log, check=True)\n    coins = [1, 10, 11]",
            FROM_COINS,
        ]
    ),
    "stacked magics": Untidy([f"%%capture\n%%time\n{RIGHT}"]),
    "another working folder": Untidy(
        ["%cd data", "coins = eval(open('coins').read())", FROM_COINS], {"data/coins": "[1,10,11]"}
    ),
    "a helper further down": Untidy(
        ["coins = [*small, 11]", FROM_COINS, "small = [1, 10]"],
        order=(2, 0, 1, 3),
        needs_outputs=True,
    ),
    "a cell that was never run": Untidy([RIGHT, WRONG], order=(0, 2), needs_outputs=True),
}


@pytest.mark.parametrize("case", UNTIDY.values(), ids=UNTIDY)
def test_the_mark_is_the_one_that_the_kernel_showed(case, tmp_path):
    def folder_with_the_files(name):
        for path, text in {"work.ipynb": "", **case.files}.items():
            (tmp_path / name / path).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name / path).write_text(text)
        return tmp_path / name / "work.ipynb"

    at_home = folder_with_the_files("home")
    notebook = run_in_a_kernel([*case.cells, CHECK], at_home, case.order)
    shown, _ = parse_notebook(at_home.read_bytes()).shown["greedy_trap"]
    assert shown == case.marks

    if not case.needs_outputs:
        for cell in notebook.cells:
            cell.update(outputs=[], execution_count=None)
    nbformat.write(notebook, folder_with_the_files("sent"))
    assert main(["grade", str(tmp_path / "sent"), "--out", str(tmp_path / "marks.csv")]) == 0
    assert rows_of(tmp_path / "marks.csv")["work.ipynb"]["greedy_trap"] == str(shown)
