// The form: shows how each figure is read, keeps it for the tab, and saves a file. It sends nothing.
"use strict";

(window.ptsite ??= {}).form = (root, link, download) => {
  const { typed, formFile, formQueries, formMoves, formDrafts, formLoading } = ptsite;
  const find = (name) => root.querySelector(`[data-${name}]`);
  const settings = JSON.parse(root.querySelector("script").textContent);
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
  const queries = new Map();
  // A series that was changed in one file and changed back must count again in the next.
  const changedOnce = new Set();
  const sending = { text: find("send").textContent, mail: find("mail")?.href };
  let [mark, start, saved, savedAt, beforeLastFill] = [null, null, null, 0, null];

  function nameOf({ measurand, level }, column) {
    return JSON.stringify([measurand, level, column]);
  }

  const say = (name, facts = {}) => settings.words[name].replace(/\{(\w+)\}/g, (_, fact) => facts[fact]);
  const line = (text) => typed.tidy(text.replace(/[\s\p{Cc}]+/gu, " "));
  const local = (digits) => digits.replace(".", settings.mark);
  const contents = () => JSON.stringify([...named].filter(([, { value }]) => value).map(([name, { value }]) => [name, value]));
  const draft = () => ({ content: contents(), start, saved, savedAt, changedOnce: [...changedOnce] });
  const startOf = (one, input) => settings.start[series.indexOf(one)][input.dataset.column] ?? "";
  const inputOf = (one, column) => (one && named.get(nameOf(one, column))) ?? named.get(column);
  const notesOf = (element) => element.querySelector(".pt-form__notes");
  const hasResults = (one) => one.inputs.slice(0, one.replicates).some(({ dataset }) => one.cells[dataset.column]);

  function put(content) {
    const values = new Map(JSON.parse(content));
    for (const [name, input] of named) input.value = values.get(name) ?? "";
  }

  /** `asked` are pairs of an input and what is asked about it. */
  function note(element, problems, asked) {
    const span = (className) => (textContent) => Object.assign(document.createElement("span"), { className, textContent });
    const texts = asked.map(([, text]) => text);
    notesOf(element).replaceChildren(...problems.map(span("pt-form__problem")), ...texts.map(span("pt-form__query")));
    queries.set(element, asked);
  }

  function listQueries() {
    const items = [...queries].flatMap(([element, asked]) =>
      asked.map(([input, text]) => {
        const title = element.querySelector("legend, label").firstChild.textContent.trim();
        const [item, anchor] = ["li", "a"].map((name) => document.createElement(name));
        item.append(Object.assign(anchor, { href: `#${input.id}`, textContent: title }), `: ${text}`);
        anchor.addEventListener("click", (event) => {
          // The address holds the page's route, so it must stay.
          event.preventDefault();
          input.focus();
        });
        return item;
      }),
    );
    find("open").hidden = !items.length;
    find("open").querySelector("ul").replaceChildren(...items);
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
    const emptied = () => (!hasResults(one) && one.inputs.some((input) => startOf(one, input)) ? [[one.inputs[0], say("emptied")]] : []);
    if (one.inputs[0].options) {
      one.cells["value 1"] = one.inputs[0].value;
      return note(one.element, [], emptied());
    }
    const unit = { spellings: [one.unit, one.typeset], isPercentage: "percentage" in one.element.dataset };
    const [read, problems, asked] = [typed.reader(settings.vocabulary, mark, unit), [], []];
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
      if (reading?.digits && ![mark, ""].includes(typed.markShown(input.value))) {
        asked.push([input, `${input.labels[0].textContent}: ${say("stray_mark")}`]);
      }
      return reading;
    });
    const [U, k] = readings.splice(-2);
    for (const [column, name, facts] of formQueries.ofSeries({ results: readings, U, k }, settings.coverage)) {
      asked.push([named.get(nameOf(one, column)), say(name, facts)]);
    }
    note(one.element, problems, [...asked, ...(problems.length ? [] : emptied())]);
  }

  function questionQueries(input) {
    const { from, to, outside } = input.dataset;
    if (line(input.value)) return from && (input.value < from || input.value > to) ? [outside] : [];
    return input.hasAttribute("aria-required") && series.some(hasResults) ? [say("unanswered")] : [];
  }

  function refresh(changed = series) {
    // As in any file, the other figures tell what 1,250 means. The language does where they are silent.
    const shown = typed.commonestMark(figures.map((one) => one.value), settings.mark);
    const stale = shown === mark ? changed : series;
    mark = shown;
    stale.forEach(readSeries);
    for (const input of questions) note(input.parentElement, [], questionQueries(input).map((text) => [input, text]));
    const count = root.querySelectorAll(".pt-form__query, .pt-form__problem").length;
    const progress = say("progress", { filled: series.filter(hasResults).length, all: series.length });
    find("progress").textContent = [progress, count ? say("queries", { count }) : ""].join(" ");
    if (saved !== null) showUnsent(saved === contents() ? "saved_earlier" : "changed");
    formDrafts.write(settings.draft, draft());
  }

  /** By the clock on the wall, so that the latest file is plain to see in a folder. */
  function withTime(text) {
    const wall = new Date(savedAt - new Date(savedAt).getTimezoneOffset() * 60_000).toISOString();
    return text.replace(/\.csv(?!.*\.csv)/s, `-${wall.slice(0, 10)}-${wall.slice(11, 19).replaceAll(":", "")}.csv`);
  }

  function showUnsent(state) {
    if (find("state").textContent !== say(state)) find("state").textContent = say(state);
    find("send").textContent = sending.text.replace(settings.file, () => withTime(settings.file));
    if (sending.mail) find("mail").href = withTime(sending.mail);
    find("sending").hidden = state === "changed";
    find("unsent").hidden = false;
    listQueries();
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

  async function load(file) {
    const found = file.size < LARGEST_FILE && (await formFile.read(link, settings, await file.text()));
    const isOwn = (row) => formFile.isSame(settings.participant, row.get("participant"));
    const own = found && !found.isRagged && found.rows.every(isOwn) && formLoading.placed(found, { settings, series, figures, inputOf });
    if (!own) return tell(say("not_ours"));
    const said = [say(found.isIntact ? "loaded" : "loaded_changed"), own.lost ? say("left_out", { count: own.lost }) : ""];
    fill([...named.values()].map((input) => [input, own.values.get(input) ?? ""]), said.join(" ").trim());
  }

  async function save() {
    const refused = root.querySelector('[aria-invalid="true"]');
    if (refused || !series.some(hasResults)) {
      tell(say(refused ? "mend_first" : "empty"));
      return (refused ?? grid[0][0]).focus();
    }
    const answers = Object.fromEntries(questions.map((input) => [input.dataset.column, line(input.value)]));
    saved = contents();
    for (const [index, one] of series.entries()) {
      const isAsStarted = one.inputs.every((input) => input.value === startOf(one, input));
      if (!isAsStarted) changedOnce.add(nameOf(one));
      one.receivedIn = changedOnce.has(nameOf(one)) ? "" : settings.sources[index];
    }
    // It is the later file, also where an earlier one came from a computer whose clock is ahead.
    savedAt = Math.max(Date.now(), ...[savedAt, ...settings.saves.map(Date.parse)].map((time) => time + 1));
    const text = await formFile.text(link, settings, series, answers, savedAt);
    download(new TextEncoder().encode(text), withTime(settings.file));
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
  addEventListener("beforeunload", (event) => {
    if (root.isConnected && formDrafts.isUnsaved(draft())) event.preventDefault();
  });

  /** What was typed in this tab stays, over the figures that count by now. */
  function resume(kept) {
    const isReceived = formDrafts.isReceived(kept, settings.saves);
    const [own, earlier] = [kept.content, (isReceived && kept.saved) || kept.start].map((all) => new Map(JSON.parse(all ?? "[]")));
    for (const [name, input] of named) {
      if (own.get(name) !== earlier.get(name)) input.value = own.get(name) ?? "";
    }
    [saved, savedAt] = [isReceived ? null : kept.saved, kept.savedAt ?? 0];
    for (const name of isReceived ? [] : (kept.changedOnce ?? [])) changedOnce.add(name);
  }

  for (const one of series) {
    for (const input of one.inputs) input.value = startOf(one, input);
  }
  for (const input of questions) input.value = settings.answers[input.dataset.column] ?? "";
  start = contents();
  const kept = formDrafts.read(settings.draft);
  if (kept) resume(kept);
  refresh();
};
