// Shows the picture, and tells the kernel of each click, drag and key.

// Outside an explorer Jupyter takes letters and digits as commands, and Enter starts an edit.
// The arrows and the space bar do no harm there, so they are the only keys that we ask for.
const KEYS = ["ArrowUp", "ArrowDown", "ArrowLeft", "ArrowRight", " "];
const SYNONYMS = { Enter: " ", Backspace: "ArrowLeft" };
const FOLLOWED = ".dpkit-scroll :is([data-follow], [aria-current])";
const STOPPED = "The kernel has stopped or restarted. Run the cells down to this one again.";

function render({ model, el }) {
  const add = (className, textContent = "") =>
    el.appendChild(Object.assign(document.createElement("div"), { className, textContent }));
  const screen = add("dpkit-screen");
  const trouble = add("dpkit-banner dpkit-trouble");
  add("dpkit-banner dpkit-stopped", STOPPED);
  el.classList.add("dpkit-stage");
  screen.tabIndex = 0;
  screen.setAttribute("role", "application");
  screen.setAttribute("aria-label", "The picture. Click on it, or use the arrow keys.");
  trouble.setAttribute("role", "alert");

  const light = links(screen);
  const show = () => {
    const scrollers = () => [...screen.querySelectorAll(":scope > div, .dpkit-scroll")];
    const places = scrollers().map((box) => [box.scrollLeft, box.scrollTop]);
    screen.innerHTML = model.get("value");
    scrollers().forEach((box, k) => places[k]?.some(Boolean) && box.scrollTo(...places[k]));
    screen.querySelectorAll(FOLLOWED).forEach(reveal);
    light.cellInHand();
  };
  const warn = () => (trouble.textContent = model.get("trouble"));
  model.on("change:value", show);
  model.on("change:trouble", warn);
  show();
  warn();
  // Until the explorer is in the page it has no size, and nothing in it can be scrolled to.
  const placed = new ResizeObserver(() => screen.querySelectorAll(FOLLOWED).forEach(reveal));
  placed.observe(screen);

  // Not "click": one is lost if the picture is redrawn between the press and the release.
  screen.addEventListener("mousedown", (event) => {
    const cell = event.target.closest("[data-cell]");
    if (!cell || event.button !== 0) return;
    event.preventDefault();
    screen.focus({ preventScroll: true });
    model.send({ cell: cell.dataset.cell.split(",").map(Number) });
  });
  screen.addEventListener("keydown", (event) => {
    if (event.shiftKey || event.ctrlKey || event.metaKey || event.altKey) return;
    const key = SYNONYMS[event.key] ?? event.key;
    if (!KEYS.includes(key)) return;
    event.preventDefault();
    if (screen.querySelector("[data-cell], [data-pad], [data-follow]")) model.send({ key });
    else light.next(key === "ArrowUp" || key === "ArrowLeft" ? -1 : 1);
  });
  drags(screen, model);

  // ipywidgets marks an explorer whose kernel restarts, but not one whose kernel is shut down.
  const kernel = model.widget_manager?.kernel?.id;
  const checkKernel = () => {
    if (model.widget_manager?.kernel?.id === kernel) return;
    el.closest(".dpkit-explorer")?.classList.add("jupyter-widgets-disconnected");
  };
  const watch = setInterval(checkKernel, 1000);

  // The box of controls around the picture is not yet in the page, so wait until it is used.
  const enter = (event) => {
    const explorer = el.closest(".dpkit-explorer");
    if (!explorer?.contains(event.target)) return;
    explorer.addEventListener("keydown", keepKeys);
    explorer.addEventListener("keydown", keepOneLine, true);
    // ipywidgets gives a button that has only an icon no name for a screen reader.
    const title = event.target.closest("button")?.closest("[title]")?.title;
    if (title) event.target.setAttribute("aria-label", title);
  };
  document.addEventListener("focusin", enter);
  return () => {
    clearInterval(watch);
    placed.disconnect();
    document.removeEventListener("focusin", enter);
  };
}

// Scrolls a part's own window, and never the page, until the part is in view.
function reveal(part) {
  const box = part.closest(".dpkit-scroll");
  const inner = part.getBoundingClientRect();
  const { top, left } = box.getBoundingClientRect();
  const beyond = (start, end, size) => Math.min(0, start) || Math.max(0, Math.min(start, end - size));
  const margin = 20;
  box.scrollTop += beyond(inner.top - top - margin, inner.bottom - top + margin, box.clientHeight);
  box.scrollLeft += beyond(inner.left - left, inner.right - left, box.clientWidth);
}

// No plain key that is pressed in an explorer reaches Jupyter. Shift+Enter and Ctrl+S still do.
function keepKeys(event) {
  const { key, target } = event;
  if (event.ctrlKey || event.metaKey || ["Tab", "Escape"].includes(key)) return;
  if (key === "Enter" && (event.shiftKey || event.altKey)) return;
  event.stopPropagation();
  // A number typed on a practice table belongs in its answer box.
  if (target.matches(".dpkit-screen") && /^[-−.\d]$/.test(key)) {
    event.currentTarget.querySelector(".dpkit-answer input")?.focus({ preventScroll: true });
  }
}

// A sequence's box is a text area, so that a record can be pasted with its line breaks.
function keepOneLine(event) {
  if (event.key === "Enter" && event.target.matches("textarea")) event.preventDefault();
}

// A column and its edge, or a line of letters and its piece of path, share a name.
function links(screen) {
  const all = () => [...screen.querySelectorAll("[data-link]")];
  let lit;
  const light = (name, reveal) => {
    lit = name;
    for (const part of all()) {
      const on = part.classList.toggle("dpkit-lit", part.dataset.link === name);
      const box = on && reveal && part.closest(".dpkit-scroll");
      if (box) box.scrollTop += part.getBoundingClientRect().top - box.getBoundingClientRect().top;
    }
  };
  const cellInHand = () => {
    const cell = screen.querySelector(":scope:focus [aria-current]")?.dataset.cell.split(",", 2);
    light(all().find((part) => part.dataset.link.endsWith(` ${cell}`))?.dataset.link);
  };
  // Not "mouseover": that also fires when the picture changes under a pointer at rest.
  screen.addEventListener("mousemove", ({ target }) => {
    const name = target.closest("[data-link]")?.dataset.link;
    if (name !== lit) light(name, target.closest("svg"));
  });
  screen.addEventListener("mouseleave", cellInHand);
  return {
    cellInHand,
    next(by) {
      const names = [...new Set(all().map((part) => part.dataset.link))];
      light(names[names.indexOf(lit) + by] ?? lit, true);
    },
  };
}

// Only the latest point is kept while the kernel is busy, so the dot never lags behind the hand.
function drags(screen, model) {
  let pad, latest, busy;
  const send = () => {
    busy = Boolean(latest);
    if (latest) model.send({ point: latest });
    latest = undefined;
  };
  const move = ({ clientX, clientY }) => {
    if (!pad) return;
    latest = [(clientX - pad.left) / pad.width, (pad.bottom - clientY) / pad.height];
    if (!busy) send();
  };
  model.on("msg:custom", send);
  screen.addEventListener("pointerdown", (event) => {
    pad = event.button === 0 && event.target.closest("[data-pad]")?.getBoundingClientRect();
    if (pad) screen.setPointerCapture(event.pointerId);
    move(event);
  });
  screen.addEventListener("pointermove", move);
  screen.addEventListener("lostpointercapture", () => (pad = undefined));
}

export default { render };
