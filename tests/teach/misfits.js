// What sticks out of the screen and is in no box that scrolls, a formula that must be scrolled,
// and a chart's labels that are cut off or collide.
() => {
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const scrolls = (e) =>
    e?.closest(".pt-lesson") && (/auto|scroll/.test(getComputedStyle(e).overflowX) || scrolls(e.parentElement));
  const wide = all(".pt-lesson *")
    .filter((e) => e.checkVisibility() && !e.closest("svg, .pt-unseen") && !scrolls(e.parentElement))
    .filter((e) => e.getBoundingClientRect().right > innerWidth + 1);
  const cut = all(".pt-formula").filter((e) => e.scrollWidth > e.clientWidth + 1);
  const found = [...wide, ...cut].map((e) => e.textContent.slice(0, 40));

  for (const plot of all(".pt-plot")) {
    const isSlanted = (e) => /rotate\(-?[1-8]\d/.test(e.getAttribute("transform"));
    const labels = all("svg text", plot).filter((e) => e.textContent.trim());
    const boxes = labels.map((e) => e.getBoundingClientRect());
    const frame = plot.querySelector(".main-svg").getBoundingClientRect();
    boxes.forEach((a, i) => {
      const margins = [a.left - frame.left, frame.right - a.right, a.top - frame.top, frame.bottom - a.bottom];
      if (Math.min(...margins) < -2) found.push(`cut: ${labels[i].textContent}`);
      boxes.slice(0, i).forEach((b, j) => {
        const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
        const down = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
        if (across > 1 && down > 4 && !(isSlanted(labels[i]) && isSlanted(labels[j]))) {
          found.push(`${labels[j].textContent} / ${labels[i].textContent}`);
        }
      });
    });
  }
  return found;
}
