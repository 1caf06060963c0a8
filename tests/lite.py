"""A built site on loopback, and its browser edition driven through Chromium."""

import contextlib
import functools
import threading
import time
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

from lab import PANEL, ready

RUN_CELL = f"""async ([index, source, seconds]) => {{
  const book = {PANEL}.content, model = book.widgets[index].model;
  if (source !== null) model.sharedModel.setSource(source);
  book.activeCellIndex = index;
  const late = new Promise((_, fail) => setTimeout(fail, 1000 * seconds, Error("no end")));
  const run = window.jupyterapp.commands.execute("notebook:run-cell");
  await Promise.race([run.catch(() => null), late]);
  return model.toJSON().outputs;
}}"""


class Files(SimpleHTTPRequestHandler):
    """It is also the browser's proxy for every other host, and refuses them all."""

    def do_CONNECT(self):
        self.server.refused.add(self.path)
        self.send_error(403)

    def log_message(self, *_):
        pass


@contextlib.contextmanager
def visit(browser, site, online=False):
    """A laptop's browser, the site's address, and the other hosts that it has been refused.

    The site is in a folder of the server, as it is on GitHub Pages.
    """
    handler = functools.partial(Files, directory=site.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        server.refused, origin = set(), f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        proxy = None if online else {"server": origin, "bypass": "127.0.0.1"}
        try:
            with browser.new_context(viewport={"width": 1366, "height": 768}, proxy=proxy) as user:
                user.set_default_timeout(120_000)
                yield user, f"{origin}/{site.name}", server.refused
        finally:
            server.shutdown()


def open_notebook(user, url, path):
    page = user.new_page()
    page.goto(f"{url}/run/lab/index.html?path={path}")
    return ready(page)


def code_cells(page):
    """The source of each code cell, by its place in the notebook."""
    cells = page.evaluate(f"{PANEL}.content.model.toJSON().cells")
    return {at: cell["source"] for at, cell in enumerate(cells) if cell["cell_type"] == "code"}


def run_cell(page, index, source=None, patience=180):
    """Run a cell, perhaps with new code in it. Return the text of its outputs, and the seconds."""
    started = time.perf_counter()
    outputs = page.evaluate(RUN_CELL, [index, source, patience])
    return "".join(map(text_of, outputs)), time.perf_counter() - started


def text_of(output):
    if output["output_type"] == "error":
        return f"Uncaught {output['ename']}: {output['evalue']}"
    return "".join(output.get("text") or output.get("data", {}).get("text/plain", ""))
