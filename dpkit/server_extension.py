"""Jupyter's server loads this wherever dpkit is installed, to save explorers as still pictures.

A saved widget has no kernel behind it when the notebook is opened again, and shows an error.
"""

from __future__ import annotations

from typing import Any

from dpkit.draw.picture import CARD, WIDGET_VIEW


def keep_still_pictures(model: dict[str, Any], **_: object) -> None:
    """Take the widget out of each explorer's output, and leave every other output as it is."""
    if model.get("type") == "notebook":
        for cell in (model.get("content") or {}).get("cells", []):
            for output in cell.get("outputs", []):
                if "".join(output.get("data", {}).get("text/html", "")).startswith(CARD):
                    output["data"].pop(WIDGET_VIEW, None)


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    server.contents_manager.register_pre_save_hook(keep_still_pictures)
