// A link that the reader opens in a new tab gets its key from the tab that it was opened from.
// Two laboratories' tabs have links of the same address, so a pressed link carries a ticket.
"use strict";

(window.ptsite ??= {}).handover = (name, view, currentKey) => {
  const OFFERED_FOR = 60_000;
  const AWAITED_FOR = 700;
  const TICKET = /&ticket=([0-9a-f]+)$/;
  const channel = window.BroadcastChannel && new BroadcastChannel(name);
  const offered = new Map();
  const withoutTicket = (address) => address.replace(TICKET, "");

  // Only for a link that was just pressed, so that a bookmark or another page gets nothing.
  function onPress(event) {
    const link = event.isTrusted && event.target.closest("a[href^='#/']");
    if (!link) return;
    const address = withoutTicket(link.getAttribute("href"));
    const isElsewhere = event.type !== "click" || event.ctrlKey || event.metaKey || event.shiftKey;
    if (!isElsewhere) return link.setAttribute("href", address);
    const ticket = ptsite.unseal.toHex(crypto.getRandomValues(new Uint8Array(8)));
    offered.set(ticket, { key: currentKey(), until: Date.now() + OFFERED_FOR });
    link.setAttribute("href", `${address}&ticket=${ticket}`);
  }
  for (const type of ["click", "auxclick", "contextmenu", "pointerdown"]) {
    view.addEventListener(type, onPress, { capture: true });
  }

  channel?.addEventListener("message", ({ data: { asks } }) => {
    const { key, until } = offered.get(asks) ?? {};
    offered.delete(asks);
    if (key && key === currentKey() && Date.now() < until) channel.postMessage({ answers: asks, key });
  });

  /** Takes the ticket out of this tab's address, and returns it, or null. */
  function takeTicket() {
    const ticket = TICKET.exec(location.hash)?.[1] ?? null;
    if (ticket) history.replaceState(history.state, "", withoutTicket(location.hash));
    return ticket;
  }

  /** The key of the tab that gave out the ticket, or null. */
  const keyFor = (ticket) =>
    new Promise((resolve) => {
      channel?.addEventListener("message", ({ data }) => data.answers === ticket && resolve(data.key));
      channel?.postMessage({ asks: ticket });
      setTimeout(resolve, AWAITED_FOR, null);
    });

  return { withoutTicket, takeTicket, keyFor };
};
