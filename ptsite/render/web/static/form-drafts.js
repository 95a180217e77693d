// What was typed into each form in this tab, and whether it has been saved and received.
"use strict";

(window.ptsite ??= {}).formDrafts = (() => {
  const PREFIX = "ptsite.form.";

  /** `content` is what the fields hold, `start` what they began with, and `saved` what the last file had. */
  function read(name) {
    try {
      return JSON.parse(sessionStorage.getItem(PREFIX + name));
    } catch {
      return null;
    }
  }

  function write(name, draft) {
    try {
      sessionStorage.setItem(PREFIX + name, JSON.stringify(draft));
    } catch {
      // Where storage is blocked, the form itself still asks before the page is left.
    }
  }

  const isUnsaved = (draft) => Boolean(draft) && draft.content !== (draft.saved ?? draft.start);
  /** `saves` are the times of saving of the files that the provider has. */
  const isReceived = (draft, saves) => saves.some((time) => Date.parse(time) === draft.savedAt);

  /** The site was built before anything was typed here, so the first page learns it from the tab. */
  function showStates(view) {
    for (const notice of view.querySelectorAll("[data-draft]")) {
      const { draft: name, saves, typed, saved } = notice.dataset;
      const draft = read(name);
      const text = isUnsaved(draft) ? typed : draft?.saved && !isReceived(draft, saves.split(" ")) && saved;
      if (text) Object.assign(notice, { textContent: text, className: "pt-notice pt-questionable" });
    }
  }

  // A reload loses nothing, but closing the tab would, from whichever page.
  addEventListener("beforeunload", (event) => {
    const names = Object.keys(sessionStorage).filter((name) => name.startsWith(PREFIX));
    if (names.some((name) => isUnsaved(read(name.slice(PREFIX.length))))) event.preventDefault();
  });

  return { read, write, isUnsaved, isReceived, showStates };
})();
