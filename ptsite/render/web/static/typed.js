// What a typed figure says. It follows read/numbers.py, and one set of vectors tests both.
// The reader also takes other units, and U within a result; here they are refused.
"use strict";

(window.ptsite ??= {}).typed = (() => {
  const NUMBER =
    "(?<sign>[+\\-−–]?)\\s?(?<digits>[0-9]+(?:[.,'’\\s][0-9]+)*[.,]?|[.,][0-9]+)" +
    "(?:[eE](?<exponent>[+\\-−–]?[0-9]{1,3})" +
    "|\\s?[×xX·⋅∙*]\\s?10(?:\\^(?<power>[+\\-−–]?[0-9]{1,3})|(?<raised>[⁻⁺]?[⁰¹²³⁴-⁹]{1,3})))?";
  const [ANYWHERE, WHOLE] = [new RegExp(NUMBER), new RegExp(`^${NUMBER}$`)];
  const GROUPED = /^[1-9][0-9]{0,2}([., ])[0-9]{3}(?:\1[0-9]{3})*$/;
  const PERCENT = /^(.*?)\s*(?:%\s*\(?(rel|abs)?\.?\)?|(rel|abs)\.?\s*%)$/i;
  const SIGNS = { "<=": "≤", ">=": "≥" };
  const OTHER_MARK = { ".": ",", ",": "." };
  const LARGEST = 1e50;

  /** Its message names a sentence, and `facts` fill that. */
  class Refusal extends Error {
    constructor(name, facts = {}) {
      super(name);
      this.facts = facts;
    }
  }

  const tidy = (text) => text.replace(/[\u200b\u200e\u200f\u2060\ufeff\xad]/g, "").trim();
  const ascii = (text) => text.replace(/[−–]/g, "-").replace(/[\xa0\u202f\u2009\u2007'’]/g, " ");
  const lastMark = (digits) => /[.,](?=[^.,]*$)/.exec(digits)?.[0] ?? "";
  const isOnce = (mark, digits) => Boolean(mark) && digits.split(mark).length === 2;
  const powerOf = ({ exponent, power, raised }) => ascii((exponent ?? power ?? raised ?? "").normalize("NFKC"));
  const isTwoWays = (number) => /^[1-9][0-9]{0,2}[.,][0-9]{3}$/.test(number.digits) && !powerOf(number);

  /** The decimal mark that a text shows. One that reads two ways shows only the `usual` one. */
  function markShown(text, usual) {
    const number = ANYWHERE.exec(tidy(text))?.groups;
    const digits = ascii(number?.digits ?? "").replace(/[.,]+$/, "");
    const mark = lastMark(digits);
    if (!mark || isTwoWays(number)) return mark === usual ? mark : "";
    return isOnce(mark, digits) ? mark : GROUPED.test(digits) ? OTHER_MARK[mark] : "";
  }

  /** That of most of these texts, so that one slip does not change how the others are read. */
  function commonestMark(texts, usual) {
    const votes = (mark) => texts.filter((text) => markShown(text, usual) === mark).length;
    return votes(OTHER_MARK[usual]) > votes(usual) ? OTHER_MARK[usual] : usual;
  }

  /** With a point, and with its trailing zeros. */
  function plainDigits(text, marks) {
    const number = WHOLE.exec(text.trim().replace(/^([+\-−–]?)(?=10[\^⁻⁺⁰¹²³⁴-⁹])/, (sign) => `${sign}1×`))?.groups;
    if (!number || /[.,].*[.,]$/.test(number.digits)) throw new Refusal("no_number");
    const digits = ascii(number.digits);
    const mark = lastMark(digits);
    if (isTwoWays(number) && marks !== mark) {
      throw new Refusal("two_ways", { whole: digits.replace(mark, ""), decimal: `${digits}0` });
    }
    const [whole, fraction] = isOnce(mark, digits) ? digits.split(mark) : [digits, ""];
    if (!(/^[0-9]*$/.test(whole) || GROUPED.test(whole)) || !/^(?:[0-9]{3} )*[0-9]*$/.test(fraction)) {
      throw new Refusal("no_number");
    }
    const plain = [
      ascii(number.sign).replace("+", ""),
      whole.replace(/[., ]/g, "") || "0",
      fraction && `.${fraction.replaceAll(" ", "")}`,
      powerOf(number) && `e${Number(powerOf(number))}`,
    ].join("");
    const size = Math.abs(Number(plain));
    if (size > LARGEST || (size < 1 / LARGEST && /[1-9]/.test(digits))) throw new Refusal("no_number");
    return plain;
  }

  function keyOf(words) {
    const bare = words.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
    return (bare.match(/\p{L}+/gu) ?? []).join(" ");
  }

  function splitLimit(text) {
    const [, sign = "", rest] = /^(<=|>=|[<>≤≥])?\s*(.*)$/s.exec(text);
    return [SIGNS[sign] ?? sign, rest];
  }

  /** Each reading is null for a gap, and otherwise has `sent`, as the file will hold it. */
  function reader(vocabulary, marks, unit) {
    const isGap = (text) => vocabulary.gaps.includes(text.toLowerCase()) || new RegExp(vocabulary.dashes).test(text);

    function digitsOf(text) {
      const spellings = [...unit.spellings, ...(unit.isPercentage ? ["%"] : [])];
      const own = spellings.find((one) => /[\p{L}%‰°]/u.test(one) && text.endsWith(one));
      return plainDigits(own ? text.slice(0, -own.length) : text, marks);
    }

    function positive(digits) {
      if (!(Number(digits) > 0)) throw new Refusal("not_positive");
      return { sent: digits, digits };
    }

    function censoringWords(text) {
      const [sign, words] = splitLimit(text.replace(/\s+/g, " "));
      if (!/^[\p{L} ./]{1,40}$/u.test(words)) return null;
      const lists = ["below_limit", "below", "not_detected", "not_detected_or_determined"];
      const [limits, below, notDetected, orNotDetermined] = lists.map((name) => vocabulary[name].map(keyOf));
      const key = keyOf(words);
      const isBelow = below.some((word) => limits.some((limit) => key === `${word} ${limit}`));
      const isKnown = sign
        ? "<≤".includes(sign) && limits.includes(key)
        : isBelow || [...notDetected, ...orNotDetermined].includes(key);
      return isKnown ? { sent: sign + words, isDoubtful: orNotDetermined.includes(key) } : null;
    }

    function result(text) {
      const words = censoringWords(text);
      if (words) return words;
      const [sign, rest] = splitLimit(text);
      const digits = digitsOf(rest);
      return { sent: sign + digits, sign, digits };
    }

    function U(typed) {
      const text = typed.replace(/^(?:U\s*=\s*)?(?:\s*(?:±|\+\/?[-−])\s*)?/, "");
      const [, number, after, before] = PERCENT.exec(text) ?? [];
      if (number === undefined) return positive(digitsOf(text));
      const [read, kind] = [positive(plainDigits(number, marks)), (after ?? before ?? "").toLowerCase()];
      if (!kind && unit.isPercentage) throw new Refusal("two_percents", { number });
      if (kind === "abs" && !unit.isPercentage) throw new Refusal("no_number");
      return kind === "abs" ? read : { ...read, sent: `${read.digits} % rel`, isRelative: true };
    }

    const k = (text) => positive(plainDigits(text.replace(/^[kK]\s*=\s*(?=[0-9.,]+$)/, ""), marks));
    return (kind, typed) => (isGap(tidy(typed)) ? null : { result, U, k }[kind](tidy(typed)));
  }

  return { Refusal, tidy, markShown, commonestMark, reader };
})();
