// A saved widget has no kernel behind it when the notebook is opened again, and shows an error.
// So this does in the page what dpkit/server_extension.py does in a server.
(() => {
  const WIDGET_VIEW = "application/vnd.jupyter.widget-view+json";
  const CARD = '<div class="tex2jax_ignore mathjax_ignore" style="display:inline-block;';

  function withStillPictures(notebook) {
    const copy = structuredClone(notebook);
    for (const { data } of copy.cells.flatMap((cell) => cell.outputs ?? [])) {
      if ([data?.["text/html"] ?? ""].flat().join("").startsWith(CARD)) delete data[WIDGET_VIEW];
    }
    return copy;
  }

  function activate({ serviceManager: { contents } }) {
    const save = contents.save.bind(contents);
    contents.save = (path, model, ...more) =>
      save(path, model?.content?.cells ? { ...model, content: withStillPictures(model.content) } : model, ...more);
  }

  // The form in which JupyterLab takes a prebuilt extension.
  const plugin = { id: "dpkit-browser:still-pictures", autoStart: true, activate };
  (window._JUPYTERLAB ??= {})["dpkit-browser"] = {
    init() {},
    get: async () => () => ({ __esModule: true, default: plugin }),
  };
})();
