// What was typed and not yet saved stays in this browser, through a reload or a closed desk.
// Only changed fields are kept, so that they can be laid over a file that has changed meanwhile.
"use strict";

(window.ptsite ??= {}).deskDrafts = (() => {
  const { say, made, reveal } = ptsite.deskFaults;
  const KEPT = ":is(input, select, textarea)[name]:not([type=hidden], [type=file], [type=password], [data-forget], [data-more] *)";
  const isTick = (field) => ["checkbox", "radio"].includes(field.type);
  const idOf = (field) => (isTick(field) ? `${field.name}=${field.value}` : field.name);
  const now = (field) => (isTick(field) ? field.checked : field.value);
  const keyOf = (form) => `ptsite.desk.${document.body.dataset.repository}.${form.dataset.key}`;

  function drawn(field) {
    if (isTick(field)) return field.defaultChecked;
    if (!field.options) return field.defaultValue;
    return ([...field.options].find((option) => option.defaultSelected) ?? field.options[0])?.value ?? "";
  }

  const changes = (form) => [...form.querySelectorAll(KEPT)].filter((field) => now(field) !== drawn(field));

  function stored(use) {
    try {
      return use(localStorage);
    } catch {
      // Where storage is blocked or full, what was typed lasts as long as its page.
      return null;
    }
  }

  const forget = (key) => stored((storage) => storage.removeItem(key));

  function keep(form) {
    const typed = changes(form).map((field) => [idOf(field), now(field), drawn(field)]);
    if (typed.length) stored((storage) => storage.setItem(keyOf(form), JSON.stringify(typed)));
    else forget(keyOf(form));
  }

  function fieldFor(form, id) {
    const find = () => [...form.querySelectorAll(KEPT)].find((field) => idOf(field) === id);
    const [, name, row] = /^(.+)\/(new\w+)\//.exec(id) ?? [];
    const grid = name && !find() && form.querySelector(`[data-grid][name="${CSS.escape(name)}"]`);
    if (grid) ptsite.deskGrid.addRow(grid, row);
    return find();
  }

  function restore(form) {
    const notes = [];
    for (const [id, value, before] of JSON.parse(stored((storage) => storage.getItem(keyOf(form))) ?? "[]")) {
      const field = fieldFor(form, id);
      if (!field) {
        if (typeof value === "string" && value) notes.push(say("homeless", { text: value }));
        continue;
      }
      if (drawn(field) === value) continue;
      if (drawn(field) !== before) notes.push(say("meanwhile", { theirs: drawn(field), yours: value }));
      field[isTick(field) ? "checked" : "value"] = value;
      reveal(field);
    }
    if (!changes(form).length && !notes.length) return forget(keyOf(form));
    const discard = made("button", { type: "button", className: "desk-button", textContent: say("discard") });
    discard.onclick = () => {
      forget(keyOf(form));
      location.reload();
    };
    const notice = made("div", { className: "desk-notice desk-questionable" });
    notice.append(...[say("restored"), ...notes].map((textContent) => made("p", { textContent })), discard);
    form.prepend(notice);
  }

  return { keyOf, changes, keep, forget, restore };
})();
