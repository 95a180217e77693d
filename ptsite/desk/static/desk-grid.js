// Grids that behave like a spreadsheet: rows come and go, arrows move, and a pasted block spreads.
"use strict";

(window.ptsite ??= {}).deskGrid = (() => {
  const { say } = ptsite.deskFaults;
  const FIELDS = "input:not([type=hidden]), select";
  const rowsOf = (grid) => [...grid.querySelector("tbody").rows].filter((row) => !row.hidden && !("fault" in row.dataset));
  const fieldIn = (row, column) => row?.querySelector(`[data-column="${CSS.escape(column)}"] :is(${FIELDS})`);
  const changed = (field) => field.dispatchEvent(new Event("input", { bubbles: true }));
  const folded = (text) => (text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().match(/\p{L}+|\d+|%/gu) ?? []).join(" ");

  function addRow(grid, key = `new${crypto.randomUUID().slice(0, 8)}`) {
    const row = grid.querySelector("template").content.firstElementChild.cloneNode(true);
    for (const field of row.querySelectorAll("[name]")) field.name = field.name.replace("/*/", `/${key}/`);
    grid.querySelector("tbody").append(row);
    return row;
  }

  /** An empty row is none, so a removed one is only emptied and hidden. */
  function removeRow(row) {
    for (const field of row.querySelectorAll(FIELDS)) field.value = "";
    row.hidden = true;
    changed(row.querySelector(FIELDS));
  }

  /** Returns whether the field could take the text. */
  function fill(field, text) {
    if (!field) return !text;
    const option = [...(field.options ?? [])].find((own) => [own.value, own.text].map(folded).includes(folded(text)));
    field.value = field.options ? (option?.value ?? "") : text;
    return !text || Boolean(field.value);
  }

  /** The columns that a block's first row names, if it is a row of headings. */
  function headed(grid, cells) {
    const known = JSON.parse(grid.dataset.headings);
    for (const heading of grid.querySelectorAll("th")) {
      known[folded(heading.textContent)] = known[folded(heading.dataset.column)] = heading.dataset.column;
    }
    const columns = cells.map((text) => (Object.hasOwn(known, folded(text)) ? known[folded(text)] : null));
    const count = columns.filter(Boolean).length;
    return count > 1 && 2 * count > cells.filter(Boolean).length ? columns : null;
  }

  function paste(grid, field, block) {
    const all = [...grid.querySelectorAll("th")].map((heading) => heading.dataset.column);
    const named = headed(grid, block[0]);
    const columns = named ?? all.slice(all.indexOf(field.closest("td").dataset.column));
    const [rows, top] = [rowsOf(grid), rowsOf(grid).indexOf(field.closest("tr"))];
    const taken = block.slice(named ? 1 : 0).flatMap((cells, down) => {
      const row = rows[top + down] ?? addRow(grid);
      return cells.map((text, right) => [text, fill(columns[right] && fieldIn(row, columns[right]), text)]);
    });
    tell(grid, taken);
    changed(field);
  }

  function tell(part, taken) {
    const [placed, lost] = [true, false].map((fits) => taken.filter(([text, own]) => text && own === fits).length);
    const said = [say("pasted", { count: placed }), lost ? say("left_out", { count: lost }) : ""];
    part.closest("form").querySelector("[data-state]").textContent = said.join(" ");
  }

  function onPaste(part, spread) {
    part.addEventListener("paste", (event) => {
      const block = ptsite.formFile.parsed(event.clipboardData.getData("text/plain"), "\t");
      if (!event.target.matches(FIELDS) || block.flat().length < 2) return;
      event.preventDefault();
      spread(event.target, block);
    });
  }

  function onKey(part, target) {
    part.addEventListener("keydown", (event) => {
      if (!event.target.matches(FIELDS) || event.altKey || event.ctrlKey || event.metaKey) return;
      const next = target(event);
      // Enter in a cell must not send half a table.
      if (next || event.key === "Enter") event.preventDefault();
      next?.focus();
      next?.select?.();
    });
  }

  function mountGrid(grid) {
    if (!rowsOf(grid).length && grid.matches(".desk-grid--measurands, .desk-grid--laboratories")) addRow(grid);
    grid.addEventListener("click", ({ target }) => {
      if (target.matches("[data-add]")) addRow(grid).querySelector(FIELDS).focus();
      if (!target.matches("[data-remove]")) return;
      removeRow(target.closest("tr"));
      grid.querySelector("[data-add]").focus();
    });
    onPaste(grid, (field, block) => paste(grid, field, block));
    onKey(grid, ({ target, key, shiftKey }) => {
      const arrows = target.matches("[type=text]") ? { ArrowDown: 1, ArrowUp: -1 } : {};
      const step = { ...arrows, Enter: shiftKey ? -1 : 1 }[key];
      const rows = rowsOf(grid);
      return step && fieldIn(rows[rows.indexOf(target.closest("tr")) + step], target.closest("td").dataset.column);
    });
  }

  /** The participants' own form, with its moves. */
  function mountResults(part) {
    const grid = [...part.querySelectorAll(".pt-series")].map((series) => [...series.querySelectorAll(FIELDS)]);
    onKey(part, (event) => ptsite.formMoves.target(grid, grid.flat(), event.target, event));
    onPaste(part, (field, block) => {
      tell(part, ptsite.formMoves.landing(grid, field, block).map(([input, text]) => [text, fill(input, text)]));
      changed(field);
    });
  }

  return { addRow, mountGrid, mountResults };
})();
