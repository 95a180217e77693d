// Where the cells of a saved file land in the form as it is today.
"use strict";

(window.ptsite ??= {}).formLoading = (() => {
  const { formFile } = ptsite;

  /** The text as this input takes it, or undefined. */
  function asTaken(input, text, hasCommas, { settings, figures }) {
    if (figures.includes(input)) return hasCommas ? text.replace(/^([^.,]*\d)\.(?=[^.,]*$)/, `$1${settings.mark}`) : text;
    if (input.options) return [...input.options].find(({ value }) => formFile.isSame(value, text))?.value;
    const [, ...day] = /^(\d\d?)\. ?(\d\d?)\. ?(\d{4})$/.exec(text) ?? [];
    const value = input.type === "date" && day.length ? day.map((n) => n.padStart(2, "0")).reverse().join("-") : text;
    return Object.assign(input.cloneNode(true), { value }).value === value && !text.includes("\ufffd") ? value : undefined;
  }

  /** The values by input, and how many have no place, as those of a part that was withdrawn since. */
  function placed({ rows, hasCommas }, form) {
    const { settings, series, inputOf } = form;
    const [values, seen, keys] = [new Map(), new Set(), ["measurand", "level", "unit"]];
    const unplaced = ["participant", ...keys, ...settings.lastHeadings];
    let lost = 0;
    for (const row of rows) {
      const like = (isSame) => series.filter((one) => keys.every((key) => isSame(one[key], row.get(key))));
      const [one, another] = [like(Object.is), like(formFile.isSame)].find((found) => found.length) ?? [];
      if (another || seen.has(one)) return null;
      if (one) seen.add(one);
      for (const [column, text] of [...row].filter(([column, text]) => text && !unplaced.includes(column))) {
        const input = inputOf(one, column);
        const value = input && asTaken(input, text, hasCommas, form);
        if (value) values.set(input, value);
        else lost += 1;
      }
    }
    return seen.size ? { values, lost } : null;
  }

  return { placed };
})();
