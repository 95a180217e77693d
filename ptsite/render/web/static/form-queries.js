// What can be queried without knowing the assigned value. A query never stops a file.
"use strict";

(window.ptsite ??= {}).formQueries = (() => {
  const SLIPPED_MARK = 5;

  const valueOf = (reading) => (reading?.digits && !reading.sign ? Number(reading.digits) : NaN);
  const sizeOf = (reading) => Math.abs(valueOf(reading)) || 0;
  const ratio = (a, b) => Math.max(a / b, b / a);
  const middleOf = (sizes) => [...sizes].sort((a, b) => a - b)[(sizes.length - 1) >> 1];

  /** A result is queried unless most are like it. Of two that differ, either may be the wrong one. */
  function* ofResult(value, values) {
    if (value === 0) yield ["zero"];
    if (!value) return;
    const isOutvoted = (unlike) => 2 * unlike.length >= values.length;
    const far = values.map(Math.abs).filter((size) => ratio(size, Math.abs(value)) >= SLIPPED_MARK);
    if (isOutvoted(far)) yield ["tenfold", { factor: Number(ratio(middleOf(far), Math.abs(value)).toPrecision(1)) }];
    if (isOutvoted(values.filter((other) => other * value < 0))) yield ["other_sign"];
  }

  /** Triples of a column, a sentence's name and its facts. A field that cannot be read has the reading {}. */
  function* ofSeries({ results, U, k }, [least, most]) {
    const given = results.filter(Boolean).length;
    if (!given) {
      if (U) yield ["value 1", "no_results"];
      return;
    }
    const values = results.map(valueOf).filter(Boolean);
    for (const [index, reading] of results.entries()) {
      const [number, column] = [index + 1, `value ${index + 1}`];
      for (const [name, facts] of ofResult(valueOf(reading), values)) yield [column, name, { number, ...facts }];
      if (reading?.isDoubtful) yield [column, "not_determined", { number }];
    }
    const gap = results.findIndex((reading) => !reading);
    if (gap >= 0) yield [`value ${gap + 1}`, "missing", { given, asked: results.length }];
    if (!U && results.some((reading) => reading?.digits && !reading.sign)) yield ["U", "no_U"];
    // A pasted block with one result too many puts that under U.
    if (sizeOf(U) > (U?.isRelative ? 50 : middleOf(values.map(Math.abs)) / 2)) yield ["U", "large_U"];
    if (k?.digits && (sizeOf(k) < least || sizeOf(k) > most)) yield ["k", "unusual_k"];
  }

  return { ofSeries };
})();
