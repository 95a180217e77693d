// The form as a CSV file, which is an ordinary table of results with a check code.
"use strict";

(window.ptsite ??= {}).formFile = (() => {
  const { derive, framed, toHex } = ptsite.unseal;
  const CODE = /ptsite-(?:sheet|form)-[0-9a-f]{32}/g;

  // A word joiner keeps a spreadsheet from running a text, and the reader passes over it.
  const inert = (text) => text.replace(/(^|;)(?=[ "]*[=+\-@＝＋－＠])/g, "$1\u2060");
  const quoted = (cell) => (/[",;|]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  const written = (rows) => rows.map((cells) => `${cells.map(quoted).join(",")}\r\n`).join("");

  /** Also a block from a spreadsheet's clipboard, which has tabs. */
  function parsed(text, delimiter) {
    const cell = new RegExp(`(?:"((?:[^"]|"")*)"|([^${delimiter}\\n]*))(${delimiter}|\\n)`, "gy");
    const rows = [[]];
    for (const [, inQuotes, bare, end] of text.replace(/\r\n?/g, "\n").replace(/\n*$/, "\n").matchAll(cell)) {
      rows.at(-1).push(ptsite.typed.tidy(inQuotes?.replaceAll('""', '"') ?? bare));
      if (end === "\n") rows.push([]);
    }
    return rows.slice(0, -1);
  }

  async function checkCode(link, { folder, participant }, text) {
    const content = text.replace(CODE, "").replaceAll("\r\n", "\n").replace(/\n+$/, "");
    const hmac = { name: "HMAC", hash: "SHA-256" };
    const key = await crypto.subtle.importKey("raw", await derive(link, 32, "check code"), hmac, false, ["sign"]);
    const digest = await crypto.subtle.sign(hmac, key, framed("form", folder, participant, content));
    return `ptsite-form-${toHex(new Uint8Array(digest, 0, 16))}`;
  }

  /** `series` have their cells by column, and `answers` likewise. */
  async function text(link, settings, series, answers, savedAt) {
    const most = Math.max(...series.map((one) => one.replicates));
    const figures = [...Array.from({ length: most }, (_, index) => `value ${index + 1}`), "U", "k"];
    const rows = series.map((one, index) => [
      ...[settings.participant, one.measurand, one.level, one.unit].map(inert),
      ...figures.map((column) => (one.unit ? String : inert)(one.cells[column] ?? "")),
      inert(one.cells.method),
      ...Object.values(answers).map((answer) => (index ? "" : inert(answer))),
      one.receivedIn,
      index ? "" : new Date(savedAt).toISOString(),
      "",
    ]);
    const header = ["participant", "measurand", "level", "unit", ...figures, "method"];
    const table = [[...header, ...Object.keys(answers), ...settings.lastHeadings], ...rows];
    rows[0][rows[0].length - 1] = await checkCode(link, settings, written(table));
    // Excel knows UTF-8 by this mark.
    return `\ufeff${written(table)}`;
  }

  /** Its rows by heading. A spreadsheet may have saved it again, with semicolons. */
  async function read(link, settings, content) {
    const isIntact = content.includes(await checkCode(link, settings, content));
    const hasCommas = /^[^;\n]*,/.test(content);
    let lines = content;
    // One that expects semicolons takes each line for one cell, and may put that in quotes.
    if (hasCommas && !isIntact) lines = parsed(lines, ";").map((cells) => cells.join(";").replace(/;+$/, "")).join("\n");
    const [header, ...rows] = parsed(lines, hasCommas ? "," : ";");
    const filled = rows.filter((cells) => cells.some(Boolean));
    return {
      rows: filled.map((cells) => new Map(header.map((heading, index) => [heading, cells[index] ?? ""]))),
      isRagged: filled.some((cells) => cells.slice(header.length).some(Boolean)),
      hasCommas,
      isIntact,
    };
  }

  /** A spreadsheet drops leading zeros, uses its own decimal mark, and loses letters that its code page lacks. */
  function isSame(ours, theirs = "") {
    const number = (text) => (/\d/.test(text) ? Number(text.replace(",", ".")) : NaN);
    const isLike = (letter, index) => letter === theirs[index] || (letter > "~" && /[?\ufffd]/.test(theirs[index]));
    const isGarbled = ours.length === theirs.length && ours.split("").every(isLike);
    return isGarbled || ours.normalize("NFKC") === theirs.normalize("NFKC") || number(ours) === number(theirs);
  }

  return { parsed, text, read, isSame };
})();
