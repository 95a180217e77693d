// A browser gives a restored tab its storage back, so the key must lapse by the clock.
"use strict";

(window.ptsite ??= {}).idleWatch = (name, onLapse) => {
  const LAPSES_AFTER = 4 * 3_600_000;
  const CHECKED_EVERY = 60_000;
  let used = 0;
  try {
    used = Number(sessionStorage.getItem(name));
  } catch {
    // Where storage is blocked, no key was kept either.
  }

  // A clock that was set back counts too.
  const hasLapsed = () => Math.abs(Date.now() - used) > LAPSES_AFTER;

  function touch() {
    used = Date.now();
    try {
      sessionStorage.setItem(name, used);
    } catch {
      // See above.
    }
  }

  const check = () => hasLapsed() && onLapse();
  setInterval(check, CHECKED_EVERY);
  document.addEventListener("visibilitychange", check);
  for (const type of ["pointerdown", "keydown", "wheel"]) {
    addEventListener(type, () => (hasLapsed() ? onLapse() : touch()), { capture: true, passive: true });
  }
  return { hasLapsed, touch };
};
