// Sorting tables, and marking a participant's rows.
"use strict";

(window.ptsite ??= {}).tables = (() => {
  const collator = new Intl.Collator(undefined, { numeric: true });

  // The collator would read 0.063 as a 0 and a 63, and put it after 0.5.
  function compareTexts(first, second) {
    const [a, b] = [first, second].map((text) => text.split(/((?:^[-−])?\d+(?:[.,]\d+)?)/));
    const number = (text) => Number(text.replace(",", ".").replace("−", "-"));
    for (let i = 0; i < Math.min(a.length, b.length); i++) {
      const order = i % 2 ? number(a[i]) - number(b[i]) : collator.compare(a[i], b[i]);
      if (order) return order;
    }
    return a.length - b.length;
  }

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
      return direction * (numeric ? a - b : compareTexts(a, b));
    });
    table.tBodies[0].append(...rows);
    for (const other of heading.parentElement.cells) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", direction === 1 ? "ascending" : "descending");
  }

  /** A table fades out at an edge beyond which it goes on. */
  function showEdges(frame) {
    const { scrollLeft, scrollTop, scrollWidth, scrollHeight, clientWidth, clientHeight } = frame;
    frame.classList.toggle("pt-more-right", scrollLeft + clientWidth < scrollWidth - 1);
    frame.classList.toggle("pt-more-below", scrollTop + clientHeight < scrollHeight - 1);
    frame.parentElement.classList.toggle("pt-scrolls", clientWidth < scrollWidth - 1 || clientHeight < scrollHeight - 1);
  }
  const resized = new ResizeObserver((entries) => entries.forEach(({ target }) => showEdges(target)));

  function mount(root) {
    resized.disconnect();
    for (const frame of root.querySelectorAll(".pt-table > .pt-scroll")) {
      frame.addEventListener("scroll", () => showEdges(frame));
      resized.observe(frame);
    }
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

  function mark(root, participants) {
    for (const row of root.querySelectorAll("tr[data-ids]")) {
      const ids = JSON.parse(row.dataset.ids);
      const marked = participants.filter(({ id }) => ids.includes(id));
      row.classList.toggle("pt-marked", marked.length > 0);
      for (const cell of row.querySelectorAll("[data-you]")) delete cell.dataset.you;
      const own = marked.find(({ suffix }) => suffix);
      const named = own && [...row.cells].find((cell) => cell.matches(".pt-text") && cell.textContent === own.id);
      if (named) named.dataset.you = own.suffix;
    }
    for (const frame of root.querySelectorAll(".pt-table--map.pt-table--long > .pt-scroll")) {
      const row = frame.querySelector(".pt-marked");
      if (row) frame.scrollTop = row.offsetTop - (frame.clientHeight + row.closest("table").tHead.offsetHeight) / 2;
    }
  }

  return { mount, mark };
})();
