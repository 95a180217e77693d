// What a printed page needs: its imprint on every sheet, what is folded, and every column of a wide map.
"use strict";

(() => {
  const MOST_COLUMNS = 34;
  let undo = [];

  function cutIntoParts(map) {
    const headings = [...map.querySelector("thead tr").cells];
    const first = headings.findIndex((cell) => cell.matches(".pt-mark"));
    const count = headings.length - first;
    if (first < 0 || count <= MOST_COLUMNS) return;
    const size = Math.ceil(count / Math.ceil(count / MOST_COLUMNS));
    for (let start = first; start < headings.length; start += size) {
      const part = map.cloneNode(false);
      const table = map.querySelector("table").cloneNode(false);
      for (const row of map.querySelectorAll("tr")) {
        const group = row.parentElement.matches("thead") ? table.createTHead() : (table.tBodies[0] ?? table.createTBody());
        const cells = [...row.cells];
        const kept = [...cells.slice(0, first), ...cells.slice(start, start + size)];
        group.appendChild(row.cloneNode(false)).append(...kept.map((cell) => cell.cloneNode(true)));
      }
      const [caption, key] = [...map.querySelectorAll(":scope > p")].map((text) => text.cloneNode(true));
      part.append(caption, table, key);
      part.classList.add("pt-paper-only");
      map.before(part);
      undo.push(() => part.remove());
    }
    map.classList.add("pt-screen-only");
    undo.push(() => map.classList.remove("pt-screen-only"));
  }

  function imprintEverySheet(imprint) {
    const day = new Date().toLocaleDateString(imprint.dataset.locale, { dateStyle: "long" });
    const printed = document.createTextNode(`${imprint.textContent ? " · " : ""}${imprint.dataset.printed} ${day}`);
    imprint.append(printed);
    const box = `content: "${CSS.escape(imprint.textContent)}"; font: 7pt sans-serif; color: #1d2733;`;
    const style = Object.assign(document.createElement("style"), { textContent: `@page { @bottom-left { ${box} } }` });
    document.head.append(style);
    undo.push(() => [printed, style].forEach((node) => node.remove()));
  }

  function restore() {
    undo.forEach((step) => step());
    undo = [];
  }

  addEventListener("beforeprint", () => {
    restore();
    for (const fold of document.querySelectorAll(".pt-fold:not([open])")) {
      fold.open = true;
      undo.push(() => (fold.open = false));
    }
    document.querySelectorAll(".pt-table--map").forEach(cutIntoParts);
    document.querySelectorAll(".pt-imprint").forEach(imprintEverySheet);
  });
  addEventListener("afterprint", restore);
})();
