// Sorting tables, and marking a participant's rows.
"use strict";

(window.ptsite ??= {}).tables = (() => {
  const collator = new Intl.Collator(undefined, { numeric: true });

  function sortKey(cell, numeric) {
    if (numeric) return "order" in cell.dataset ? Number(cell.dataset.order) : null;
    return cell.textContent.trim() || null;
  }

  function sort(table, heading) {
    const direction = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    const rows = [...table.tBodies[0].rows];
    const cells = rows.map((row) => row.cells[heading.cellIndex]);
    const numeric = cells.some((cell) => "order" in cell.dataset);
    const keys = new Map(rows.map((row, i) => [row, sortKey(cells[i], numeric)]));
    rows.sort((first, second) => {
      const [a, b] = [keys.get(first), keys.get(second)];
      // Rows without a figure stay last in both directions.
      if (a === null || b === null) return (a === null) - (b === null);
      return direction * (numeric ? a - b : collator.compare(a, b));
    });
    table.tBodies[0].append(...rows);
    for (const other of heading.parentElement.cells) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", direction === 1 ? "ascending" : "descending");
  }

  function mount(root) {
    for (const table of root.querySelectorAll("table[data-sortable]")) {
      for (const heading of table.tHead.rows[0].cells) {
        const button = Object.assign(document.createElement("button"), {
          type: "button",
          className: "pt-sort",
          onclick: () => sort(table, heading),
        });
        // A link may not stand inside a button.
        if (heading.querySelector("a")) button.setAttribute("aria-label", heading.textContent);
        else button.append(...heading.childNodes);
        heading.append(button);
      }
    }
  }

  function mark(root, id) {
    for (const row of root.querySelectorAll("tr[data-ids]")) {
      row.classList.toggle("pt-marked", JSON.parse(row.dataset.ids).includes(id));
    }
  }

  return { mount, mark };
})();
