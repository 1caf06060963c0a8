"""Jupyter's server loads this wherever dpkit is installed, to save explorers as still pictures.

A saved widget has no kernel behind it when the notebook is opened again, and shows an error.
"""

from __future__ import annotations

from typing import Any

from dpkit.draw.picture import CARD, WIDGET_VIEW


def keep_still_pictures(model: dict[str, Any], **_: object) -> None:
    """Take the widget out of each explorer's output, and leave every other output as it is."""
    if model.get("type") != "notebook":
        return
    notebook = model.get("content") or {}
    for cell in notebook.get("cells", []):
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            html = "".join(data.get("text/html", ""))  # it may be stored as a list of lines
            if html.startswith(CARD):
                data.pop(WIDGET_VIEW, None)


# Jupyter's server looks for these two functions by name.
def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    server.contents_manager.register_pre_save_hook(keep_still_pictures)
