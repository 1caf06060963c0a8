from pathlib import Path

import pytest

# The register runs these files. Looking for doctests in them would register each problem again.
collect_ignore = ["exercises/problems"]


def pytest_configure(config):
    # Set here and not in pyproject.toml, so that it holds from any working directory.
    config.option.nbval_sanitize_with = str(Path(__file__).parent / "tests" / "nbval.cfg")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that share a kernel, a browser or a marked class stay together on one core."""
    for item in items:
        shared = {"browser", "marked"} & set(getattr(item, "fixturenames", ()))
        if shared or item.path.suffix == ".ipynb":
            item.add_marker(pytest.mark.notebook)
            item.add_marker(pytest.mark.xdist_group(f"{item.path.parent.name}/{item.path.name}"))
