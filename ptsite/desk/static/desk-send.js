// Sending a form without leaving its page, and following the job that it starts.
"use strict";

(window.ptsite ??= {}).deskSend = (() => {
  const { deskFaults: faults, deskDrafts: drafts } = ptsite;
  const progress = document.querySelector("[data-progress]");
  const dialog = document.querySelector("[data-confirmation]");
  const asText = (text) => faults.made("p", { textContent: text }).innerHTML;

  function agreed(question, label) {
    dialog.querySelector("#question").textContent = question;
    dialog.querySelector("[value=yes]").textContent = label;
    dialog.returnValue = "";
    dialog.showModal();
    return new Promise((resolve) => (dialog.onclose = () => resolve(dialog.returnValue === "yes")));
  }

  async function answer(address, options) {
    const response = await fetch(address, options);
    if (response.ok) return response.json();
    return { faults: [{ field: "", html: asText(faults.say(response.status === 413 ? "too_large" : "refused")) }] };
  }

  /** Returns the job's last state. Each request waits a moment for it to end. */
  async function followed(first) {
    try {
      let state = await first;
      while (!state.go && !state.faults) {
        progress.hidden = false;
        const bar = progress.querySelector("progress");
        if (state.done < state.total) Object.assign(bar, { max: state.total, value: state.done });
        else bar.removeAttribute("value");
        state = await answer(`/jobs/${state.id}`);
      }
      return state;
    } catch {
      return { faults: [{ field: "", html: asText(faults.say("closed")) }], isOpen: true };
    } finally {
      progress.hidden = true;
    }
  }

  function conclude(state, form) {
    if (state.go) {
      if (!state.keeps) drafts.forget(state.form);
      return location.assign(state.go);
    }
    const place = form ?? document.querySelector("[data-page-faults]");
    const more = place.querySelector("[data-more]");
    faults.show(place, state.faults, true);
    if (more && !state.isOpen) more.innerHTML = state.more ?? "";
    if (!state.faults.length) more?.querySelector("input:not([type=hidden]), button")?.focus();
    const status = place.querySelector("[data-state]");
    if (status && state.faults.length) status.textContent = faults.say("not_done", { count: state.faults.length });
  }

  /** What is issued is what was saved, so nothing may be left typed in the form above it. */
  function hasUnsaved(form) {
    const others = [...document.querySelectorAll("form[data-key]")].filter((other) => other !== form);
    const unsaved = others.find((other) => other.querySelector("[data-grid], [name=commentary]") && drafts.changes(other).length);
    if (unsaved) faults.show(form, [{ field: "", html: asText(faults.say("save_first")) }], true);
    return unsaved;
  }

  async function send(event) {
    const { target: form, submitter } = event;
    event.preventDefault();
    if (form.ariaBusy || dialog.open) return;
    faults.clear(form);
    if (form.matches(".desk-form--last") && hasUnsaved(form)) return;
    const question = !submitter?.matches("[data-harmless]") && form.dataset.confirm;
    if (question && !(await agreed(question, submitter?.textContent ?? "OK"))) return;
    const [body, status] = [new FormData(form, submitter), form.querySelector("[data-state]")];
    // If no answer came, the same ID is sent again, so that the desk acts once.
    body.set("once", (form.dataset.once ??= crypto.randomUUID()));
    body.set("form", drafts.keyOf(form));
    [form.ariaBusy, status.textContent] = ["true", faults.say("working")];
    const state = await followed(answer(form.getAttribute("action"), { method: "POST", body }));
    if (!state.go) [form.ariaBusy, status.textContent] = [null, ""];
    if (!state.isOpen) delete form.dataset.once;
    conclude(state, form);
  }

  async function resume(id) {
    progress.hidden = false;
    const state = await followed(answer(`/jobs/${id}`));
    conclude(state, [...document.querySelectorAll("form[data-key]")].find((form) => drafts.keyOf(form) === state.form));
  }

  return { send, resume };
})();
