// The lessons' sliders. Each position is one of the chart's views, calculated at build time.
"use strict";

for (const widget of document.querySelectorAll(".pt-try")) {
  const slider = widget.querySelector("input");
  const readouts = [...widget.querySelectorAll("[data-readout]")];

  const show = () => {
    const position = slider.valueAsNumber;
    const label = readouts[position].dataset.readout;
    readouts.forEach((readout, i) => (readout.hidden = i !== position));
    widget.querySelector("output").value = label;
    slider.setAttribute("aria-valuetext", label);
    widget.querySelector(`[data-view="${position}"]`)?.click();
    const views = widget.querySelector("[data-views]");
    if (views) Object.assign(views, { selectedIndex: position }).dispatchEvent(new Event("change"));
  };

  slider.addEventListener("input", show);
  for (const button of widget.querySelectorAll("[data-step]")) {
    button.addEventListener("click", () => {
      slider.valueAsNumber += Number(button.dataset.step);
      show();
    });
  }
  show();
}
