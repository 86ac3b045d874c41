"use strict";

const AMOUNTS = ["on_balance", "off_balance", "ead", "rwa", "el", "provisions"];
const RATES = ["ccf", "pd", "lgd", "density"];
const MAY_BE_EMPTY = ["approach", "part_of"];
const LABEL_HINTS = {
  exposure_class: "Choose from the list.",
  approach: "airb or firb.",
  reference_date: "For example 2025-12-31.",
  currency: "For example EUR.",
  multiplier: "The unit of the amounts, such as 1000 for thousands.",
  part_of: "The number of the table that includes this one, or nothing.",
};
const byId = (id) => document.getElementById(id);
const sections = [...document.querySelectorAll("main > section")];
let chosen = null;

/* A figure as the table shows it, in the unit that corrections.csv takes. Null if it is no plain number. */
function inFileUnits(shown, column, multiplier) {
  const text = shown.trim().replace(/\s*%$/, "");
  if (text === "") return "";
  if (!/^-?(\d+|[1-9]\d{0,2}(,\d{3})+)(\.\d+)?$/.test(text)) return null;
  const digits = text.replaceAll(",", "");
  if (RATES.includes(column)) return digits + "%";
  return AMOUNTS.includes(column) ? String(Number((digits * multiplier).toPrecision(15))) : digits;
}

function csvField(text) {
  const inert = /^[=+\-@]/.test(text) && !/^-[\d.]+%?$/.test(text) ? "'" + text : text;
  return /[",\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

function describe(element, section) {
  const { action, column, read } = element.dataset;
  if (action) return { action, band: "", column: "", expected: section.dataset.ead, subject: action, hint: "" };
  if (column) return { action: "set", band: "", column, expected: read, subject: column, hint: LABEL_HINTS[column] };
  const band = element.parentElement.cells[0].textContent;
  const name = section.dataset.columns.split(" ")[element.cellIndex - 1];
  return {
    action: "set",
    band,
    column: name,
    expected: read ?? inFileUnits(element.textContent, name, section.dataset.multiplier),
    subject: `${name} of ${band}`,
    hint: "Type it in the table's unit, with a decimal point. Leave it empty if the page gives none.",
  };
}

function choose(element) {
  chosen?.element.classList.remove("chosen");
  if (chosen?.element.className === "") chosen.element.removeAttribute("class");
  byId("composer").hidden = !element;
  chosen = null;
  if (!element) return;
  const section = element.closest("section");
  chosen = { element, ...section.dataset, ...describe(element, section) };
  element.classList.add("chosen");
  byId("subject").textContent = `${chosen.document}, table ${chosen.table}: ${chosen.subject}.`;
  byId("value-field").hidden = chosen.action !== "set";
  byId("value").value = chosen.band ? element.textContent.trim() : "";
  byId("value").placeholder = chosen.band ? "" : chosen.expected;
  byId("value").setAttribute("list", `choices-${chosen.column}`);
  byId("reason").value = "";
  compose();
  byId(chosen.action === "set" ? "value" : "reason").select();
}

/* Why the build would refuse this value, or nothing. */
function complaintAbout(value) {
  if (value === null) return "Type a number such as 1234.5";
  if (value === "") return chosen.band || MAY_BE_EMPTY.includes(chosen.column) ? "" : "Type the new value";
  const choices = [...(byId("value").list?.options ?? [])].map((option) => option.value);
  return choices.length && !choices.includes(value) ? "Choose from the list" : "";
}

function compose() {
  const typed = byId("value").value.trim();
  const value = chosen.band ? inFileUnits(typed, chosen.column, chosen.multiplier) : typed;
  const { document: name, table, action, band, column, expected } = chosen;
  const fields = [name, table, action, band, column, expected, value ?? "", byId("reason").value.trim()];
  byId("value").setCustomValidity(action === "set" ? complaintAbout(value) : "");
  byId("hint").textContent = chosen.hint;
  byId("line").textContent = value === null ? "The new value is not a number." : fields.map(csvField).join(",");
  byId("copy").textContent = "Copy line";
}

async function copyLine(event) {
  event.preventDefault();
  getSelection().selectAllChildren(byId("line"));
  try {
    await navigator.clipboard.writeText(byId("line").textContent + "\n");
    byId("copy").textContent = "Copied";
  } catch {
    byId("copy").textContent = "Press Ctrl+C";
  }
}

/* The cell whose figure is nearest to a click on the page image. */
function cellUnder(event, figure) {
  const frame = figure.getBoundingClientRect();
  const x = ((event.clientX - frame.left) * 1000) / frame.width;
  const y = ((event.clientY - frame.top) * 1000) / frame.width;
  let nearest = null;
  let least = 15;
  for (const cell of figure.parentElement.querySelectorAll("td[style]")) {
    const [left, top, width, height] = [..."xywh"].map((name) => Number(cell.style.getPropertyValue("--" + name)));
    const distance = Math.hypot(Math.max(left - x, x - left - width, 0), Math.max(top - y, y - top - height, 0));
    if (distance < least) [nearest, least] = [cell, distance];
  }
  return nearest;
}

function filter() {
  const words = byId("search").value.toLowerCase().split(/\s+/);
  const standing = byId("standing").value;
  for (const section of sections) {
    const text = section.firstElementChild.textContent.toLowerCase();
    section.hidden = !(words.every((word) => text.includes(word)) && (!standing || section.className === standing));
  }
  byId("shown").value = `${sections.filter((section) => !section.hidden).length} of ${sections.length} tables`;
}

/* Brings the mark on the page into view, where the browser alone would go by the cell in the table. */
function reveal() {
  const anchor = location.hash.slice(1);
  const target = byId(anchor) ?? byId(anchor.split("-", 2).join("-"));
  const section = target?.closest("section");
  if (!section) return;
  if (section.hidden) {
    byId("search").value = byId("standing").value = "";
    filter();
  }
  section.style.contentVisibility = "visible";
  section.scrollIntoView();
  if (!target.matches("td")) return;
  const figure = target.matches("[style]") && section.querySelector("figure").getBoundingClientRect();
  const y = figure ? figure.top + (target.style.getPropertyValue("--y") * figure.width) / 1000 : target.getBoundingClientRect().top;
  if (y > innerHeight * 0.85) scrollBy(0, y - innerHeight * 0.6);
}

document.querySelector("main").addEventListener("click", (event) => {
  const figure = event.target.closest("figure");
  const element = figure ? cellUnder(event, figure) : event.target.closest("td, button");
  if (element) choose(element);
});
byId("composer").addEventListener("input", compose);
byId("composer").addEventListener("submit", copyLine);
byId("close").addEventListener("click", () => choose(null));
addEventListener("keydown", (event) => event.key === "Escape" && choose(null));
addEventListener("hashchange", reveal);
addEventListener("load", reveal);
if (sections.length) {
  byId("search").addEventListener("input", filter);
  byId("standing").addEventListener("input", filter);
  filter();
}
