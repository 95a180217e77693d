// The private page: takes the key from the link, and follows the routes in the fragment.
"use strict";

(() => {
  const { Problem, fromHex, linkKey, fetchItem } = ptsite.unseal;
  const SEALED = new URL("../sealed/", location.href);
  const STORED_KEY = `ptsite.key.${SEALED.pathname}`;
  const TITLE = document.title;
  const FILE = /\.(pdf|xlsx|csv)$/;
  const view = document.querySelector("[data-private]");
  const waiting = document.querySelector(".pt-waiting");
  const toast = document.querySelector(".pt-toast");
  const handover = ptsite.handover(STORED_KEY, view, () => spelt);

  let spelt = stored();
  let index = null;
  let shown = null;
  let latest = 0;
  let lapsed = false;
  const prepared = [];

  const idle = ptsite.idleWatch(`ptsite.used.${SEALED.pathname}`, () => spelt !== null && follow());

  function stored() {
    try {
      return sessionStorage.getItem(STORED_KEY);
    } catch {
      return null;
    }
  }

  // For this tab only. Where storage is blocked, the key lasts until the page is left.
  function remember(key) {
    // Opening the same link again must not lose what was typed into a form.
    const outdated = key === spelt ? /^ptsite\.mark\./ : /^ptsite\.(mark|form)\./;
    [spelt, index, shown, lapsed] = [key, null, null, false];
    idle.touch();
    view.replaceChildren();
    prepared.splice(0).forEach(URL.revokeObjectURL);
    try {
      for (const name of Object.keys(sessionStorage)) {
        if (outdated.test(name) || name === STORED_KEY) sessionStorage.removeItem(name);
      }
      if (key !== null) sessionStorage.setItem(STORED_KEY, key);
    } catch {
      // See above.
    }
  }

  function takeKeyFromAddress() {
    const link = /^#k(?:(?:=|%3D)([a-z0-9]*)|$)/i.exec(location.hash);
    if (!link) return;
    remember((link[1] ?? "").toLowerCase());
    history.replaceState(null, "", "#/");
  }

  const json = (bytes) => JSON.parse(new TextDecoder().decode(bytes));

  async function openIndex() {
    if (spelt === null) throw new Problem(lapsed ? "lapsed" : "no_link");
    if (!crypto.subtle) throw new Problem("insecure");
    if (!window.DecompressionStream) throw new Problem("old_browser");
    const asked = spelt;
    const bytes = await fetchItem(SEALED, linkKey(asked), "index");
    if (!bytes) throw new Problem("unknown");
    if (asked === spelt) index = json(bytes);
    return json(bytes);
  }

  async function openItem(route, retry = true) {
    const { rounds } = index ?? (await openIndex());
    const [, folder, item] = /^report\/([^/]+)\/(.*)$/.exec(route) ?? [];
    const round = folder && Object.hasOwn(rounds, folder) ? rounds[folder] : null;
    const key = round ? fromHex(round.key) : linkKey(spelt);
    const bytes = await fetchItem(SEALED, key, round ? item : route);
    if (bytes) return { bytes, ownIds: round?.ids ?? [] };
    if (!retry) throw new Problem("no_page");
    // A round's key changes with its audience, so the site may have moved on since the index.
    index = null;
    return openItem(route, false);
  }

  function parse(hash) {
    const [path, anchor] = handover.withoutTicket(hash).slice(2).split("?");
    try {
      return { route: decodeURIComponent(path), anchor };
    } catch {
      return { route: path, anchor };
    }
  }

  function showProblem(error) {
    if (!(error instanceof Problem)) console.error(error);
    const name = error instanceof Problem ? error.message : "damaged";
    shown = null;
    view.replaceChildren(document.querySelector(`[data-problem="${name}"]`).content.cloneNode(true));
  }

  async function follow() {
    if (spelt !== null && idle.hasLapsed()) {
      remember(null);
      lapsed = true;
      document.title = TITLE;
    }
    takeKeyFromAddress();
    const ticket = handover.takeTicket();
    const turn = ++latest;
    [toast.hidden, waiting.hidden] = [true, Boolean(view.querySelector(".pt-report"))];
    if (turn === 1 && spelt === null && ticket) {
      const key = await handover.keyFor(ticket);
      if (turn !== latest) return;
      if (key) remember(key);
    }
    // The theme's own anchors, such as its skip link, leave the page as it is.
    if (!location.hash.startsWith("#/")) {
      const current = shown ?? "";
      history.replaceState(null, "", `#/${current.split("/").map(encodeURIComponent).join("/")}`);
      if (shown !== null) return;
    }
    const { route, anchor } = parse(location.hash);
    try {
      if (route !== shown) {
        const item = route ? await openItem(route) : null;
        if (item && FILE.test(route) && item.bytes[0] !== "{".charCodeAt(0)) {
          save(item.bytes, route);
          return location.replace("#/");
        }
        const page = item ? json(item.bytes) : await openIndex();
        const content = await withInclusions(page.html);
        if (turn !== latest) return;
        show(page.title, content, item?.ownIds ?? [], shown === null);
        shown = route;
      }
      if (!reveal(anchor)) scrollTo(0, history.state?.scroll ?? 0);
    } catch (error) {
      if (turn === latest) showProblem(error instanceof SyntaxError ? new Problem("no_page") : error);
    }
    if (turn === latest) waiting.hidden = true;
  }

  function reveal(anchor) {
    const target = anchor && document.getElementById(anchor);
    if (target?.matches("details")) target.open = true;
    if (target) target.scrollIntoView();
    return target;
  }

  const parsed = (innerHTML) => Object.assign(document.createElement("template"), { innerHTML }).content;

  /** The history is shown only when it is whole, so that no printout lacks a scheme. */
  async function withInclusions(html) {
    const content = parsed(html);
    const places = [...content.querySelectorAll("[data-includes]")];
    const items = await Promise.all(places.map((place) => openItem(place.dataset.includes)));
    const sections = items.flatMap(({ bytes }) => [...parsed(json(bytes).html).querySelectorAll("section")]);
    places[0]?.closest("section").after(...sections);
    for (const place of places) place.remove();
    return content;
  }

  // One static page surrounds the pages of every language, so its words follow by script.
  function speak(language) {
    const words = JSON.parse(document.querySelector("[data-site-words]").textContent);
    const keys = new Map(Object.values(words).flatMap(Object.entries).map(([key, text]) => [text, key]));
    const translated = (text) => words[language][keys.get(text.trim())];
    document.documentElement.lang = language;
    for (const label of document.querySelectorAll(".md-tabs__link, .md-nav--primary .md-ellipsis, .pt-bookmark, .pt-toast")) {
      const text = translated(label.textContent);
      if (text) label.textContent = text;
    }
    for (const name of ["title", "placeholder", "aria-label"]) {
      for (const control of document.querySelectorAll(`.md-header [${name}]`)) {
        const text = translated(control.getAttribute(name));
        if (text) control.setAttribute(name, text);
      }
    }
  }

  function show(title, content, ownIds, isFirst) {
    view.replaceChildren(content);
    prepared.splice(0).forEach(URL.revokeObjectURL);
    document.title = title;
    speak(view.firstElementChild.lang);
    ptsite.mount(view.firstElementChild, ownIds);
    ptsite.formDrafts.showStates(view);
    for (const form of view.querySelectorAll("[data-form]")) ptsite.form(form, linkKey(spelt), save);
    if (!isFirst) Object.assign(view.querySelector("h1"), { tabIndex: -1 }).focus({ preventScroll: true });
  }

  function save(bytes, route) {
    const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
    Object.assign(document.createElement("a"), { href, download: route.split("/").pop() }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  async function download(link) {
    toast.hidden = true;
    try {
      const { route } = parse(link.hash);
      save((await openItem(route)).bytes, route);
    } catch {
      toast.hidden = false;
    }
  }

  /** A link that is pointed at becomes the file itself, so that "Save link as" saves no page. */
  async function prepare({ target }) {
    const link = target.closest("a[data-file][href^='#/']");
    if (!link || link.isAsked) return;
    link.isAsked = true;
    const { route } = parse(link.hash);
    const item = await openItem(route).catch(() => null);
    if (!item || !link.isConnected) return void (link.isAsked = false);
    prepared.push(URL.createObjectURL(new Blob([item.bytes], { type: "application/octet-stream" })));
    Object.assign(link, { href: prepared.at(-1), download: route.split("/").pop() });
  }
  for (const type of ["pointerover", "focusin"]) view.addEventListener(type, prepare);

  // A new tab would save the file under a name that says nothing.
  view.addEventListener("auxclick", (event) => {
    const link = event.button === 1 && event.target.closest("a[data-file]");
    if (!link) return;
    event.preventDefault();
    link.click();
  });

  toast.addEventListener("click", () => (toast.hidden = true));
  view.addEventListener("click", (event) => {
    const link = event.target.closest("a[href^='#/']");
    if (link?.dataset.file) {
      event.preventDefault();
      download(link);
    } else if (link) {
      history.replaceState({ scroll: scrollY }, "");
      // Following a link to where one already is fires no event.
      if (link.hash === location.hash) reveal(parse(link.hash).anchor);
    } else if (event.target.closest("[data-forget]")) {
      remember(null);
      follow();
    }
  });

  addEventListener("hashchange", follow);
  // A page restored by Back must not show what another link, or none, has since replaced.
  addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
  follow();
})();
