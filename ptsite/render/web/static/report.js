// Brings a report's HTML to life, whether it came with the page or out of a sealed file.
"use strict";

// The reader's own IDs come with a link, or are chosen in the box. A tap marks another beside them.
ptsite.mount = (root, ownIds = []) => {
  const select = root.querySelector("[data-mark]");
  const storageKey = `ptsite.mark.${ownIds.length ? "own." : ""}${root.dataset.round}`;
  let tapped = "";

  function mark() {
    const chosen = select?.value ?? "";
    const own = ownIds.length ? ownIds : [chosen];
    const ids = [...new Set([...own, chosen, tapped])].filter(Boolean);
    const marked = ids.map((id) => ({ id, suffix: own.includes(id) ? root.dataset.you : "" }));
    ptsite.tables.mark(root, marked);
    ptsite.charts.mark(marked);
  }

  // The choice lasts for the tab only: on a shared computer it would betray an ID.
  function choose() {
    tapped = "";
    mark();
    try {
      sessionStorage.setItem(storageKey, select.value);
    } catch {
      // Where storage is blocked, the choice lasts for this page.
    }
  }

  function restore() {
    let id = null;
    try {
      id = sessionStorage.getItem(storageKey);
    } catch {
      // See above.
    }
    if (select) select.value = [...select.options].some((option) => option.value === id) ? id : (ownIds[0] ?? "");
    mark();
  }

  function tap(id) {
    if (!select) return;
    if (!select.value && !ownIds.length) {
      select.value = id;
      choose();
    } else {
      tapped = tapped === id ? "" : id;
      mark();
    }
  }

  if (ownIds.length && select) {
    for (const option of select.options) if (ownIds.includes(option.value)) option.append(` ${root.dataset.you}`);
    root.querySelector(".pt-imprint").append(` · ${root.dataset.ownLabel}: ${ownIds.join(", ")}`);
  }
  ptsite.tables.mount(root);
  ptsite.charts.mount(root, tap);
  select?.addEventListener("change", choose);
  // Back may bring the page out of a cache, with a choice that has changed since.
  addEventListener("pageshow", () => root.isConnected && restore());
  restore();
};

for (const type of ["click", "keydown"]) {
  document.addEventListener(type, (event) => {
    const menu = document.querySelector(".pt-menu[open]");
    if (menu && (type === "click" ? !menu.contains(event.target) : event.key === "Escape")) {
      menu.open = false;
    }
  });
}

// The desk mounts its own.
document.querySelectorAll(".pt-report:not(main, [data-routes] *)").forEach((root) => ptsite.mount(root));

// The theme leaves its search dialog without a name for screen readers.
const searchField = document.querySelector(".md-search input");
searchField?.closest("[role=dialog]")?.setAttribute("aria-label", searchField.placeholder);

// Nor can its wide tables be scrolled by keyboard.
addEventListener("load", () => {
  for (const wrapper of document.querySelectorAll(".md-typeset__scrollwrap")) wrapper.tabIndex = 0;
});

// The site does not know the day on which it is read.
for (const text of document.querySelectorAll("[data-until]")) {
  if (new Date(`${text.dataset.until}T23:59:59`) < new Date()) text.textContent = text.dataset.after;
}
