"""The package's shape: its layers, its weight, and what an installation holds."""

import ast
import re
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

from machine import uv

ROOT = Path(__file__).parents[2]
LAYERS = [
    {"__main__"},
    {"cli", "server_extension"},
    {"commands"},
    {"grading"},
    {"__init__"},
    {"course", "explore"},
    {"puzzles"},
    {"alignment", "paths"},
    {"fast"},
    {"bio", "draw", "edit_graph"},
    {"weights"},
    {"dataframes", "decimals", "messages", "progress", "validation"},
    {"limits", "browser"},
]
DEPTH = {name: depth for depth, layer in enumerate(LAYERS) for name in layer}


def imported_parts(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            assert not getattr(node, "level", 0), "imports are absolute"
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            for alias in node.names:
                package, part, *_ = [*(prefix + alias.name).split("."), "__init__"]
                if package == "dpkit":
                    yield part if part in DEPTH else "__init__"


def test_imports_run_one_way():
    edges = {
        (path.relative_to(ROOT / "dpkit").parts[0].removesuffix(".py"), part)
        for path in (ROOT / "dpkit").rglob("*.py")
        for part in imported_parts(path)
    }
    assert ("alignment", "draw") in edges
    assert {(a, b) for a, b in edges if a != b and DEPTH[a] >= DEPTH[b]} == set()


def test_importing_dpkit_and_aligning_a_toy_pair_loads_nothing_heavy():
    code = "import sys, dpkit; repr(dpkit.align('GATTACA', 'GATCA')); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {"numpy", "numba", "matplotlib", "Bio", "ipywidgets", "IPython"} & set(loaded) == set()


def test_conda_gets_the_same_dependencies():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    lines = (ROOT / "environment.yml").read_text("utf-8").partition("dependencies:")[2]
    expected = [f"python{project['requires-python']}", *project["dependencies"], "pip", "pip:", "."]
    assert re.findall(r"- (\S+)", lines) == expected


def test_the_wheel_hands_out_the_course_without_a_checkout(tmp_path):
    subprocess.run([uv(), "build", "-q", "--wheel", "-o", tmp_path, ROOT], check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path)
    code = (
        "import pathlib, dpkit, dpkit.explore; from dpkit.commands.start import copy_course;"
        "assert pathlib.Path.cwd() in pathlib.Path(dpkit.__file__).resolve().parents;"
        "print(len(copy_course(pathlib.Path('mine'))), len(dpkit.example('PDGFB_HUMAN')))"
    )
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    assert list(tmp_path.glob("*.data/data/etc/jupyter/jupyter_server_config.d/dpkit.json"))
    assert printed.split() == ["29", "241"]
