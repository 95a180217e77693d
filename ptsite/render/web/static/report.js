// Brings a report's HTML to life, whether it came with the page or out of a sealed file.
"use strict";

ptsite.mount = (root, ownId = "") => {
  const select = root.querySelector("[data-mark]");
  const storageKey = `ptsite.mark.${ownId ? "own." : ""}${root.dataset.round}`;

  function mark(id) {
    if (select) select.value = id;
    ptsite.tables.mark(root, id);
    ptsite.charts.mark(id);
  }

  // The choice lasts for the tab only: on a shared computer it would betray an ID.
  function choose(id) {
    mark(id);
    try {
      sessionStorage.setItem(storageKey, id);
    } catch {
      // Where storage is blocked, the choice lasts for this page.
    }
  }

  function chosen() {
    try {
      const id = sessionStorage.getItem(storageKey);
      return [...select.options].some((option) => option.value === id) ? id : ownId;
    } catch {
      return ownId;
    }
  }

  ptsite.tables.mount(root);
  ptsite.charts.mount(root, select ? choose : () => {});
  select?.addEventListener("change", () => choose(select.value));
  mark(chosen());
};

for (const type of ["click", "keydown"]) {
  document.addEventListener(type, (event) => {
    const menu = document.querySelector(".pt-menu[open]");
    if (menu && (type === "click" ? !menu.contains(event.target) : event.key === "Escape")) {
      menu.open = false;
    }
  });
}

document.querySelectorAll(".pt-report").forEach((root) => ptsite.mount(root));

// The theme leaves its search dialog without a name for screen readers.
const searchField = document.querySelector(".md-search input");
searchField?.closest("[role=dialog]")?.setAttribute("aria-label", searchField.placeholder);

// Nor can its wide tables be scrolled by keyboard.
addEventListener("load", () => {
  for (const wrapper of document.querySelectorAll(".md-typeset__scrollwrap")) wrapper.tabIndex = 0;
});
