// Shows what the serial in the address opens. It stores nothing, and never sees a private link.
"use strict";

(() => {
  const { Problem, linkKey, fetchItem } = ptsite.unseal;
  const view = document.querySelector("[data-verify]");
  const template = (name) => document.querySelector(`[data-problem="${name}"]`);

  async function show() {
    const hash = location.hash;
    const serial = /^#c(?:=|%3D)(.*)/i.exec(hash)?.[1];
    // The theme's own anchors leave the page as it is.
    if (serial === undefined && view.querySelector(".pt-report")) return;
    view.replaceChildren(document.querySelector("[data-waiting]").content.cloneNode(true));
    try {
      if (serial === undefined) throw new Problem("no_link");
      const key = linkKey(serial.toLowerCase().replace(/%20|[\s.,;)>-]/g, ""));
      const bytes = await fetchItem(new URL("../sealed/", location.href), key, "certificate");
      if (!bytes) throw new Problem("unknown");
      if (hash === location.hash) view.innerHTML = JSON.parse(new TextDecoder().decode(bytes)).html;
    } catch (error) {
      const shown = (error instanceof Problem && template(error.message)) || template("failed");
      if (hash === location.hash) view.replaceChildren(shown.content.cloneNode(true));
    }
  }

  addEventListener("hashchange", show);
  show();
})();
