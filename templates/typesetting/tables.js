// Sorting and filtering for the lender tables. The page is complete without it.
for (const table of document.querySelectorAll("table[data-sortable]")) {
  const body = table.tBodies[0];
  const isData = (row) => !row.matches(".total, .heading");
  const lenders = [...body.rows].filter(isData);
  if (lenders.length < 2) continue;

  // Rows sort within their run, so that headings and averages stay where they are.
  const runs = [{ rows: [], end: null }];
  for (const row of body.rows) {
    if (isData(row)) runs.at(-1).rows.push(row);
    else {
      runs.at(-1).end = row;
      runs.push({ rows: [], end: null });
    }
  }

  const compare = (one, other, sign) => {
    const missing = one.matches(".missing") - other.matches(".missing");
    if (missing) return missing;
    const [a, b] = [one, other].map((cell) => Number(cell.dataset.sort ?? Infinity));
    return sign * (a === b ? one.textContent.localeCompare(other.textContent, "en", { numeric: true }) : a - b);
  };

  const heads = [...table.tHead.lastElementChild.cells];
  heads.forEach((head, column) => {
    const button = Object.assign(document.createElement("button"), { type: "button" });
    button.append(...head.childNodes);
    head.append(button);
    button.addEventListener("click", () => {
      const sign = head.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      heads.forEach((other) => other.removeAttribute("aria-sort"));
      head.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      for (const { rows, end } of runs) {
        rows.sort((one, other) => compare(one.cells[column], other.cells[column], sign));
        rows.forEach((row) => body.insertBefore(row, end));
      }
    });
  });

  const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const filter = Object.assign(document.createElement("input"), {
    type: "search",
    className: "filter",
    placeholder: "Filter rows",
    ariaLabel: "Filter the rows of this table",
  });
  filter.addEventListener("input", () => {
    const wanted = folded(filter.value.trim());
    for (const row of lenders) row.hidden = !folded(row.textContent).includes(wanted);
  });
  table.parentElement.before(filter);
}
