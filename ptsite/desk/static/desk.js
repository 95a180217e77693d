// Brings a screen of the desk to life.
"use strict";

(() => {
  const { deskFaults: faults, deskDrafts: drafts, deskGrid: grids, deskSend } = ptsite;
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const PAUSE = 250;

  /** A later answer for the same place wins, however the two overtake each other. */
  async function load(place, address) {
    const turn = (place.turn = Symbol());
    place.ariaBusy = "true";
    const html = await fetch(address).then((response) => (response.ok ? response.text() : null), () => null);
    if (place.turn !== turn) return;
    place.ariaBusy = null;
    if (html === null) place.textContent = faults.say("closed");
    else place.innerHTML = html;
  }

  function preview(form) {
    const address = new URL(form.dataset.preview, location.href);
    for (const [name, value] of new FormData(form)) {
      if (typeof value === "string" && !["token", "stamp", "reason"].includes(name)) address.searchParams.append(name, value);
    }
    if (form.previewed !== address.href) load(form.querySelector("[data-previewed]"), (form.previewed = address.href));
  }

  /** Shows the fields that belong to the chosen method or action. */
  function showApplying(form) {
    for (const part of all("[data-when]", form)) {
      const { of: name, when } = part.dataset;
      const chosen = name ? new FormData(form).get(name) : part.closest("fieldset").querySelector("select").value;
      part.hidden = !when.split(" ").includes(chosen);
    }
  }

  function mountForm(form) {
    let timer;
    drafts.restore(form);
    faults.show(form, JSON.parse(form.dataset.faults ?? "[]"), false);
    showApplying(form);
    if (form.dataset.preview) preview(form);
    form.addEventListener("submit", deskSend.send);
    form.addEventListener("input", () => {
      drafts.keep(form);
      showApplying(form);
      clearTimeout(timer);
      if (form.dataset.preview) timer = setTimeout(preview, PAUSE, form);
    });
  }

  function mountDrop(zone) {
    const input = zone.querySelector("input");
    for (const type of ["dragover", "dragleave", "drop"]) {
      zone.addEventListener(type, (event) => {
        zone.classList.toggle("desk-drop--over", type === "dragover");
        if (type !== "drop" || !event.dataTransfer.files.length) return;
        // Messages are often dragged over one by one.
        const chosen = new DataTransfer();
        const dropped = [...event.dataTransfer.files];
        for (const file of input.multiple ? [...input.files, ...dropped] : dropped.slice(0, 1)) chosen.items.add(file);
        input.files = chosen.files;
        input.dispatchEvent(new Event("change", { bubbles: true }));
      });
    }
    // The answers about one file's rows do not hold for another's.
    input.addEventListener("change", () => input.form.querySelector("[data-more]").replaceChildren());
  }

  /** A private page's links are routes in the fragment, which the desk serves as addresses. */
  function mountPreview(part) {
    for (const link of all("a[href]", part)) {
      const [, route, anchor] = /^#\/([^?]*)\??(.*)/.exec(link.getAttribute("href")) ?? [];
      const address = new URL(part.dataset.routes, location.href);
      if (route === undefined && !link.getAttribute("href").startsWith("../")) continue;
      address.searchParams.set("route", route === undefined ? "../" : decodeURIComponent(route));
      link.href = Object.assign(address, { hash: anchor ?? "" }).href;
    }
    const report = part.querySelector(".pt-report");
    if (report) ptsite.mount(report, JSON.parse(part.dataset.ids));
  }

  function mountEvidence(main) {
    const evidence = main.querySelector("[data-pick]");
    const chosen = [evidence?.dataset.marked].filter(Boolean).map((id) => ({ id, suffix: "" }));
    const pick = (id) => evidence && location.assign(`${evidence.dataset.pick}&${new URLSearchParams({ id })}`);
    ptsite.tables.mount(main);
    ptsite.charts.mount(main, pick);
    ptsite.tables.mark(main, chosen);
    ptsite.charts.mark(chosen);
    for (const row of evidence ? all("[data-table=review] tr[data-ids]") : []) {
      row.addEventListener("click", ({ target }) => target.matches("a") || row.querySelector("a").click());
    }
    const stop = document.querySelector('.desk-stops [aria-current="true"]');
    if (stop) stop.parentElement.scrollTop = stop.offsetTop - stop.parentElement.clientHeight / 2;
  }

  document.addEventListener("click", ({ target }) => {
    if (target.matches("[data-reload]")) location.reload();
    if (target.matches("[data-tick]")) for (const box of all("[type=checkbox]", target.form)) box.checked = target.dataset.tick;
    for (const [name, value] of Object.entries(JSON.parse(target.dataset?.fill ?? "{}"))) {
      Object.assign(target.form.elements[name], { value }).dispatchEvent(new Event("input", { bubbles: true }));
    }
  });
  // A file that misses its place must not take the page's.
  for (const type of ["dragover", "drop"]) {
    addEventListener(type, (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
  }

  all("form[data-key]").forEach(mountForm);
  all("[data-grid]").forEach(grids.mountGrid);
  all("[data-results]").forEach(grids.mountResults);
  all(".desk-drop").forEach(mountDrop);
  for (const place of all("[data-load]")) {
    const folded = place.closest("details:not([open])");
    if (folded) folded.addEventListener("toggle", () => load(place, place.dataset.load), { once: true });
    else load(place, place.dataset.load);
  }
  const previewed = document.querySelector("[data-routes]");
  if (previewed) mountPreview(previewed);
  else mountEvidence(document.querySelector("main"));

  const done = document.querySelector("[data-done]");
  if (done && !location.hash) done.focus({ preventScroll: true });
  if (done && !done.querySelector("[data-files]")) {
    const address = new URL(location.href);
    address.searchParams.delete("done");
    history.replaceState(null, "", address);
  }
  if (document.body.dataset.running) deskSend.resume(document.body.dataset.running);
})();
