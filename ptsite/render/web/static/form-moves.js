// Where a key leads, and where a pasted block lands. `grid` has each series' inputs in a row.
"use strict";

(window.ptsite ??= {}).formMoves = (() => {
  const BESIDE_RESULTS = ["U", "k", "method"];

  const isResult = (input) => ["result", "category"].includes(input.dataset.kind);
  const replicatesIn = (row) => row.filter(isResult).length;
  const beside = (row, index) => row.find((one) => one.dataset.kind === BESIDE_RESULTS[index]);
  const rowOf = (grid, input) => grid.findIndex((row) => row.includes(input));

  /** Enter passes over k, and the method unless the plan offers some. Tab reaches them. */
  function target(grid, stops, input, { key, shiftKey }) {
    if (key === "Enter") {
      const ahead = shiftKey ? stops.slice(0, stops.indexOf(input)).reverse() : stops.slice(stops.indexOf(input) + 1);
      return ahead.find((one) => !["k", "method"].includes(one.dataset.kind) || one.list);
    }
    // In a list, the arrows choose.
    const step = !input.options && !input.list && { ArrowDown: 1, ArrowUp: -1 }[key];
    const row = step && rowOf(grid, input) >= 0 && grid[rowOf(grid, input) + step];
    if (!row) return null;
    return row.find((one) => one.dataset.column === input.dataset.column) ?? row[replicatesIn(row) - 1];
  }

  /** Pairs of an input and its text. A cell that has no place has no input. */
  function landing(grid, input, block) {
    const top = rowOf(grid, input);
    const [own, left] = [grid[top], grid[top].indexOf(input)];
    const width = Math.max(...block.map((cells) => cells.length));
    if (width === 1 && left + block.length <= replicatesIn(own)) {
      return block.map(([text], index) => [own[left + index], text]);
    }
    // A block is as wide as its longest series, unless it is from the record sheet.
    const longest = (rows) => Math.max(...rows.map(replicatesIn));
    const [narrow, wide] = [grid.slice(top, top + block.length), grid].map((rows) => {
      const span = longest(rows);
      const start = left < replicatesIn(own) ? left : span + BESIDE_RESULTS.indexOf(input.dataset.kind);
      return block.map((cells, down) =>
        cells.map((text, right) => {
          const [row, column] = [grid[top + down], start + right];
          if (!row || (column >= replicatesIn(row) && column < span)) return [undefined, text];
          return [column < span ? row[column] : beside(row, column - span), text];
        }),
      );
    });
    return (misfits(wide) < misfits(narrow) ? wide : narrow).flat();
  }

  /** How many texts land where they make no sense. */
  function misfits(rows) {
    const isFigure = (text) => /^[±\s]*[\d.,]+\s*(%.*)?$/.test(text);
    return rows.flatMap((pairs) => {
      const filled = pairs.filter(([, text]) => text);
      const hasU = filled.some(([input]) => input?.dataset.kind === "U");
      const isMisfit = { method: isFigure, k: (text) => !hasU || !isFigure(text) };
      return filled.filter(([input, text]) => !input || isMisfit[input.dataset.kind]?.(text));
    }).length;
  }

  return { isResult, target, landing };
})();
