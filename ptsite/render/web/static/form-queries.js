// What can be queried without knowing the assigned value. A query never stops a file.
"use strict";

(window.ptsite ??= {}).formQueries = (() => {
  const SLIPPED_MARK = 5;

  const sizeOf = (reading) => (reading?.digits && !reading.sign ? Math.abs(Number(reading.digits)) : 0);

  /** Pairs of a sentence's name and its facts. A field that cannot be read has the reading {}. */
  function* ofSeries({ results, U, k }, [least, most]) {
    const given = results.filter(Boolean).length;
    if (!given) {
      if (U) yield ["no_results"];
      return;
    }
    const sizes = results.map(sizeOf).filter(Boolean).sort((a, b) => a - b);
    const middle = sizes[(sizes.length - 1) >> 1];
    for (const [index, reading] of results.entries()) {
      const factor = sizeOf(reading) && Math.max(sizeOf(reading) / middle, middle / sizeOf(reading));
      if (factor >= SLIPPED_MARK) yield ["tenfold", { number: index + 1, factor: Number(factor.toPrecision(1)) }];
    }
    if (results.some((reading) => reading?.isDoubtful)) yield ["not_determined"];
    if (given < results.length) yield ["missing", { given, asked: results.length }];
    if (!U && results.some((reading) => reading?.digits && !reading.sign)) yield ["no_U"];
    // A pasted block with one result too many puts that under U.
    if (sizeOf(U) > (U?.isRelative ? 50 : middle / 2)) yield ["large_U"];
    if (k?.digits && (sizeOf(k) < least || sizeOf(k) > most)) yield ["unusual_k"];
  }

  return { ofSeries };
})();
