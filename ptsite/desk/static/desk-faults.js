// The desk's own words, and faults beside their fields.
"use strict";

(window.ptsite ??= {}).deskFaults = (() => {
  const words = JSON.parse(document.querySelector("[data-words]").textContent);
  const say = (key, facts = {}) => words[key].replace(/\{(\w+)\}/g, (_, name) => facts[name]);
  const made = (tag, properties = {}) => Object.assign(document.createElement(tag), properties);
  let count = 0;

  function reveal(element) {
    for (let part = element.closest("details"); part; part = part.parentElement.closest("details")) part.open = true;
  }

  function clear(form) {
    for (const note of form.querySelectorAll("[data-fault]")) note.remove();
    for (const input of form.querySelectorAll("[aria-invalid]")) {
      input.removeAttribute("aria-invalid");
      input.removeAttribute("aria-errormessage");
    }
  }

  /** In a grid, the note gets a row of its own, since a cell is too narrow for a sentence. */
  function put(note, field, form) {
    const cell = field?.closest("[data-grid] td");
    if (cell) {
      const row = made("tr");
      row.dataset.fault = "";
      row.insertCell().colSpan = cell.parentElement.cells.length;
      if (field.ariaLabel && !note.textContent.startsWith(field.ariaLabel)) note.prepend(made("strong", { textContent: `${field.ariaLabel}: ` }));
      row.cells[0].append(note);
      cell.parentElement.after(row);
    } else (field?.closest(".desk-field, fieldset") ?? form.querySelector("[data-general]") ?? form).append(note);
  }

  /** Each fault has its `html`, which the desk has escaped, and its `field`. */
  function show(form, faults, takesFocus) {
    const fields = [...(form.elements ?? [])].filter((field) => field.name && !field.matches("[type=hidden]"));
    const shown = faults.map(({ field: name, html }) => {
      // A fault of a grid's whole row stands at its first cell.
      const field = name && (fields.find((own) => own.name === name) ?? fields.find((own) => own.name.startsWith(`${name}/`)));
      const note = made("p", { className: "desk-fault", innerHTML: html, id: `fault-${++count}`, tabIndex: -1 });
      note.dataset.fault = "";
      put(note, field || null, form);
      reveal(note);
      if (!field || field.matches("fieldset")) return note;
      field.setAttribute("aria-invalid", "true");
      field.setAttribute("aria-errormessage", note.id);
      return field;
    });
    const first = shown.sort((a, b) => (a.compareDocumentPosition(b) & Node.DOCUMENT_POSITION_FOLLOWING ? -1 : 1))[0];
    if (first && takesFocus) {
      first.focus({ preventScroll: true });
      first.scrollIntoView({ block: "center", inline: "nearest" });
    }
  }

  return { say, made, reveal, clear, show };
})();
