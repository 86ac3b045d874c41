// Opens the panel for a figure, by mouse or keyboard. The page is complete without it.
const FIGURE = "[data-figure]";
const panel = document.getElementById("trace");
const chain = panel.querySelector(".chain");
const back = panel.querySelector(".back");
let traces, chosen;

function show(trace, trail) {
  const content = trace
    ? stepView(trace, trail, (next) => show(trace, next))
    : [element("h2", { id: "trace-title", tabIndex: -1 }, "Not available"), element("p", {}, "The results hold no such figure.")];
  chain.replaceChildren(element("div", {}, content));
  back.hidden = trail.length < 2;
  back.onclick = () => show(trace, trail.slice(0, -1));
  chain.scrollTop = 0;
  chain.querySelector("h2").focus({ preventScroll: true });
}

// The page makes room for the panel, and the chosen figure must not jump as it does.
function keepingInPlace(figure, change) {
  const before = figure.getBoundingClientRect().top;
  change();
  scrollBy({ top: figure.getBoundingClientRect().top - before, behavior: "instant" });
}

async function openPanel(figure) {
  traces ??= unpackTraces(document.getElementById("trace-data").textContent);
  const trace = (await traces)(figure.dataset.figure, figure.dataset.scenario);
  chosen?.classList.remove("chosen");
  chosen = figure;
  figure.classList.add("chosen");
  if (!panel.open) keepingInPlace(figure, () => (matchMedia("(max-width: 62rem)").matches ? panel.showModal() : panel.show()));
  show(trace, trace ? [trace.root] : []);
}

function closePanel() {
  keepingInPlace(chosen, () => panel.close());
  chosen.classList.remove("chosen");
  chosen.focus({ preventScroll: true });
}

// A table is one stop for the Tab key, and the arrow keys move among its figures.
const shownFigures = (part) => [...part.querySelectorAll(FIGURE)].filter((figure) => !figure.closest("[hidden]"));

function makeTabStop(table, stop = shownFigures(table)[0]) {
  for (const figure of table.querySelectorAll(FIGURE)) figure.tabIndex = figure === stop ? 0 : -1;
}

function neighbour(figure, table, key) {
  const figures = shownFigures(table);
  if (key === "ArrowLeft" || key === "ArrowUp") figures.reverse();
  const onward = figures.slice(figures.indexOf(figure) + 1);
  if (key === "ArrowLeft" || key === "ArrowRight") return onward[0];
  const column = (each) => each.closest("td, th").cellIndex;
  return onward.find((each) => column(each) === column(figure));
}

const hint = "Choose a figure in a table, or an underlined one in the text, to see where it comes from.";
document.querySelector("main").prepend(element("p", { className: "trace-hint" }, hint));
for (const figure of document.querySelectorAll(FIGURE)) {
  figure.tabIndex = 0;
  figure.setAttribute("aria-haspopup", "dialog");
  if (!figure.matches("td, th")) figure.setAttribute("role", "button");
}
document.querySelectorAll("table").forEach((table) => makeTabStop(table));
document.addEventListener("input", ({ target }) => target.closest("figure")?.querySelectorAll("table").forEach((table) => makeTabStop(table)));

document.addEventListener("click", ({ target }) => {
  const figure = target.closest(FIGURE);
  if (figure && !target.closest("a")) openPanel(figure);
});
document.addEventListener("keydown", (event) => {
  const { key, target } = event;
  const table = target.closest("table");
  if (key === "Escape" && panel.open) closePanel();
  else if (!target.matches(FIGURE) || event.altKey || event.ctrlKey || event.metaKey) return;
  else if (key === "Enter" || key === " ") openPanel(target);
  else if (table && key.startsWith("Arrow")) {
    const next = neighbour(target, table, key) ?? target;
    makeTabStop(table, next);
    next.focus();
  } else return;
  event.preventDefault();
});
panel.querySelector(".close").addEventListener("click", closePanel);
panel.addEventListener("close", () => panel.open || chosen.classList.remove("chosen"));
