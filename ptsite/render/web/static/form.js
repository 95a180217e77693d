// The form: shows how each figure is read, keeps it for the tab, and saves a file. It sends nothing.
"use strict";

(window.ptsite ??= {}).form = (root, link, download) => {
  const { typed, formFile, formQueries, formMoves } = ptsite;
  const find = (name) => root.querySelector(`[data-${name}]`);
  const settings = JSON.parse(root.querySelector("script").textContent);
  const STORED = `ptsite.form.${JSON.stringify([settings.folder, settings.participant])}`;
  const LARGEST_FILE = 5_000_000;

  const series = [...root.querySelectorAll(".pt-series")].map((element) => {
    const { measurand, level, unit, typeset } = element.dataset;
    const inputs = [...element.querySelectorAll("input, select")];
    const replicates = inputs.filter(formMoves.isResult).length;
    return { element, measurand, level, unit, typeset, inputs, replicates, cells: {} };
  });
  const grid = series.map((one) => one.inputs);
  const questions = [...root.querySelectorAll(".pt-question [data-column]")];
  const figures = grid.flat().filter((one) => !["method", "category"].includes(one.dataset.kind));
  // By name and not by place, since the plan may change between two visits.
  const named = new Map([
    ...series.flatMap((one) => one.inputs.map((input) => [nameOf(one, input.dataset.column), input])),
    ...questions.map((input) => [input.dataset.column, input]),
  ]);
  let [marks, saved, beforeLastFill] = [null, null, null];

  function nameOf({ measurand, level }, column) {
    return JSON.stringify([measurand, level, column]);
  }

  const say = (name, facts = {}) => settings.words[name].replace(/\{(\w+)\}/g, (_, fact) => facts[fact]);
  const line = (text) => typed.tidy(text.replace(/[\s\p{Cc}]+/gu, " "));
  const local = (digits) => digits.replace(".", settings.mark);
  const contents = () => JSON.stringify([...named].filter(([, { value }]) => value).map(([name, { value }]) => [name, value]));
  const notesOf = (element) => element.querySelector(".pt-form__notes");
  const hasResults = (one) => one.inputs.slice(0, one.replicates).some(({ dataset }) => one.cells[dataset.column]);

  function put(content) {
    const values = new Map(JSON.parse(content));
    for (const [name, input] of named) input.value = values.get(name) ?? "";
  }

  function note(element, problems, queries) {
    const span = (className) => (textContent) => Object.assign(document.createElement("span"), { className, textContent });
    notesOf(element).replaceChildren(...problems.map(span("pt-form__problem")), ...queries.map(span("pt-form__query")));
  }

  function readAloud(one, input, { digits, sign = "", sent, isRelative }) {
    if (!digits) return say("limit_words", { words: sent });
    const number = local(digits).replace("-", "−");
    if (isRelative) return say("relative", { number });
    const unit = input.dataset.kind === "k" || /^[-–1]?$/.test(one.typeset) ? "" : ` ${one.typeset}`;
    return `${input.dataset.kind === "U" ? "±" : sign || "="}\xa0${number}${unit}`;
  }

  function readSeries(one) {
    one.cells.method = line(one.inputs.at(-1).value);
    if (one.inputs[0].options) return (one.cells["value 1"] = one.inputs[0].value);
    const unit = { spellings: [one.unit, one.typeset], isPercentage: "percentage" in one.element.dataset };
    const [read, problems] = [typed.reader(settings.vocabulary, marks, unit), []];
    const readings = one.inputs.slice(0, -1).map((input) => {
      let reading = {};
      try {
        reading = read(input.dataset.kind, input.value);
      } catch (error) {
        if (!(error instanceof typed.Refusal)) throw error;
        problems.push(`${input.labels[0].textContent}: ${say(error.message, { ...error.facts, unit: one.typeset })}`);
      }
      const isRefused = Boolean(reading && !reading.sent);
      input.setAttribute("aria-invalid", isRefused);
      input.nextElementSibling.textContent = isRefused ? say("refused") : reading ? readAloud(one, input, reading) : "";
      one.cells[input.dataset.column] = reading?.sent ?? "";
      return reading;
    });
    const [U, k] = readings.splice(-2);
    const queries = [...formQueries.ofSeries({ results: readings, U, k }, settings.coverage)];
    note(one.element, problems, queries.map(([name, facts]) => say(name, facts)));
  }

  function questionQueries(input) {
    const { from, to, outside } = input.dataset;
    if (line(input.value)) return from && (input.value < from || input.value > to) ? [outside] : [];
    return input.hasAttribute("aria-required") && series.some(hasResults) ? [say("unanswered")] : [];
  }

  function refresh(changed = series) {
    // As in any file, the other figures tell what 1,250 means. The language does where they are silent.
    const shown = typed.marksShown(figures.map((one) => one.value)) || settings.mark;
    const stale = shown === marks ? changed : series;
    marks = shown;
    stale.forEach(readSeries);
    for (const input of questions) note(input.parentElement, [], questionQueries(input));
    const queries = root.querySelectorAll(".pt-form__query, .pt-form__problem").length;
    const progress = say("progress", { filled: series.filter(hasResults).length, all: series.length });
    find("progress").textContent = [progress, queries ? say("queries", { count: queries }) : ""].join(" ");
    if (saved !== null && saved !== contents()) showUnsent("changed");
    else if (saved !== null) showUnsent("saved_earlier");
    try {
      sessionStorage.setItem(STORED, JSON.stringify({ content: contents(), saved }));
    } catch {
      // Where storage is blocked, the browser still asks before the page is left.
    }
  }

  function showUnsent(state) {
    if (find("state").textContent !== say(state)) find("state").textContent = say(state);
    find("sending").hidden = state === "changed";
    find("unsent").hidden = false;
  }

  function tell(text, before = null) {
    find("status").textContent = text;
    beforeLastFill = before;
    find("undo").hidden = before === null;
  }

  function fill(pairs, message) {
    const before = contents();
    for (const [input, text] of pairs) input.value = text;
    refresh();
    tell(message, before);
  }

  /** A word that a list does not have has no place. */
  function asOffered([input, text]) {
    if (!input?.options) return [input, text];
    const folded = (words) => words.normalize("NFKC").toLowerCase().replace(/\s/g, "").replaceAll(",", ".");
    const option = [...input.options].find(({ value }) => folded(value) === folded(text));
    return option ? [input, option.value] : [undefined, text];
  }

  function paste(event) {
    const block = formFile.parsed(event.clipboardData.getData("text/plain"), "\t");
    if (!grid.flat().includes(event.target) || block.flat().length < 2) return;
    event.preventDefault();
    const pairs = formMoves.landing(grid, event.target, block).map(asOffered);
    const [placed, lost] = [true, false].map((has) => pairs.filter(([input, text]) => text && Boolean(input) === has));
    const left = lost.length ? say("left_out", { count: lost.length }) : "";
    fill(pairs.filter(([input]) => input), `${say("pasted", { count: placed.length })} ${left}`);
  }

  /** Pairs for `fill`, or null if anything in the file has no place here. */
  function placed({ rows, isRagged, isIntact }) {
    const [values, seen] = [new Map(), new Set()];
    for (const row of rows) {
      const one = series.find((s) => ["measurand", "level", "unit"].every((key) => s[key] === row.get(key)));
      if (!one || seen.has(one) || row.get("participant") !== settings.participant) return null;
      seen.add(one);
      for (const [column, text] of row) {
        if (!text || ["participant", "measurand", "level", "unit", settings.checkHeading].includes(column)) continue;
        const [input, value] = asOffered([named.get(nameOf(one, column)) ?? named.get(column), text]);
        const probe = input && Object.assign(input.cloneNode(true), { value });
        if (probe?.value !== value) return null;
        values.set(input, isIntact && figures.includes(input) ? value.replace(/(\d)\./, `$1${settings.mark}`) : value);
      }
    }
    return rows.length && !isRagged ? [...named.values()].map((input) => [input, values.get(input) ?? ""]) : null;
  }

  async function load(file) {
    const found = file.size < LARGEST_FILE && (await formFile.read(link, settings, await file.text()));
    const pairs = found && placed(found);
    if (pairs) fill(pairs, say(found.isIntact ? "loaded" : "loaded_changed"));
    else tell(say("not_ours"));
  }

  async function save() {
    const refused = root.querySelector('[aria-invalid="true"]');
    if (refused || !series.some(hasResults)) {
      tell(say(refused ? "mend_first" : "empty"));
      return (refused ?? grid[0][0]).focus();
    }
    const answers = Object.fromEntries(questions.map((input) => [input.dataset.column, line(input.value)]));
    saved = contents();
    download(new TextEncoder().encode(await formFile.text(link, settings, series, answers)), settings.file);
    refresh([]);
    tell("");
    showUnsent("saved");
    find("unsent").focus({ preventScroll: true });
    find("unsent").scrollIntoView({ block: "center" });
  }

  root.addEventListener("input", ({ target }) => {
    if (!target.dataset.column) return;
    tell("");
    refresh(series.filter((one) => one.inputs.includes(target)));
  });
  root.addEventListener("change", ({ target }) => {
    const group = target.closest(".pt-series, .pt-question");
    // On leaving a field, and not at each key. What is still to be typed is not worth interrupting for.
    const isSettled = target.dataset.kind !== "result" || target.getAttribute("aria-invalid") === "true";
    if (group) find("spoken").textContent = isSettled ? notesOf(group).innerText : "";
  });
  root.addEventListener("keydown", (event) => {
    if (!event.target.matches("input[data-column], select") || event.isComposing) return;
    const next = formMoves.target(grid, [...named.values(), find("save")], event.target, event);
    if (!next) return;
    event.preventDefault();
    next.focus();
    next.select?.();
  });
  root.addEventListener("paste", paste);
  find("save").addEventListener("click", save);
  find("undo").addEventListener("click", () => {
    put(beforeLastFill);
    refresh();
    tell("");
  });
  const chooser = root.querySelector("[type=file]");
  find("load").addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", () => chooser.files[0] && load(chooser.files[0]).finally(() => (chooser.value = "")));
  find("letters").addEventListener("change", ({ target }) => {
    for (const input of figures) input.inputMode = target.checked ? "text" : "decimal";
  });
  // A reload loses nothing, but closing the tab would.
  addEventListener("beforeunload", (event) => {
    if (root.isConnected && ![saved, "[]"].includes(contents())) event.preventDefault();
  });

  try {
    const kept = JSON.parse(sessionStorage.getItem(STORED));
    put(kept.content);
    saved = kept.saved;
  } catch {
    // Nothing was typed in this tab yet.
  }
  refresh();
};
