// A link that the reader opens in a new tab gets its key from the tab that it was opened from.
"use strict";

(window.ptsite ??= {}).handover = (name, view, currentKey) => {
  const OFFERED_FOR = 60_000;
  const AWAITED_FOR = 700;
  const channel = window.BroadcastChannel && new BroadcastChannel(name);
  const offered = new Map();

  // Only for a link that was just pressed, so that a bookmark or another page gets nothing.
  for (const type of ["pointerdown", "contextmenu", "keydown"]) {
    view.addEventListener(type, ({ target, isTrusted }) => {
      const link = isTrusted && target.closest("a[href^='#/']");
      if (link) offered.set(link.hash, { key: currentKey(), until: Date.now() + OFFERED_FOR });
    });
  }
  addEventListener("hashchange", () => offered.delete(location.hash));

  channel?.addEventListener("message", ({ data: { asks } }) => {
    const { key, until } = offered.get(asks) ?? {};
    offered.delete(asks);
    if (key && key === currentKey() && Date.now() < until) channel.postMessage({ answers: asks, key });
  });

  /** The key for this address, or null. */
  return (hash) =>
    new Promise((resolve) => {
      channel?.addEventListener("message", ({ data }) => data.answers === hash && resolve(data.key));
      channel?.postMessage({ asks: hash });
      setTimeout(resolve, AWAITED_FOR, null);
    });
};
