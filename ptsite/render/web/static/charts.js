// Drawing the charts that a page holds as JSON, when they come into view.
"use strict";

(window.ptsite ??= {}).charts = (() => {
  const PLOTLY = new URL("plotly.min.js", document.currentScript.src);
  const PRINT_WIDTH = 580;
  const NARROW = 420;
  const SQUARE = 420;
  const SAMPLES = {
    bar: "■", circle: "●", "circle-open": "○", x: "✕", "triangle-up": "▲", "triangle-down": "▼",
    solid: "──", dash: "– –", dot: "···",
  };
  // Plotly's toolbar stays off: one of its buttons would upload the chart's data.
  const CONFIG = { displayModeBar: false, showSendToCloud: false, showTips: false };

  let loading;
  let charts = [];
  let marked = [];

  function loadPlotly() {
    return (loading ??= new Promise((resolve, reject) => {
      const script = document.createElement("script");
      document.head.append(Object.assign(script, { src: PLOTLY, onload: resolve, onerror: reject }));
    }));
  }

  function colour(name) {
    return getComputedStyle(document.body).getPropertyValue(name).trim();
  }

  function withColours(json) {
    const known = {};
    return JSON.parse(json, (key, value) => {
      const variable = key.endsWith("color") && /^var\((--pt-[\w-]+)\)$/.exec(value);
      return variable ? (known[variable[1]] ??= colour(variable[1])) : value;
    });
  }

  // Plotly's own legend would scroll out of sight with a chart that is wider than its frame.
  function legendOf(data) {
    const legend = Object.assign(document.createElement("div"), { className: "pt-legend" });
    for (const { type, name, showlegend, marker, line } of data) {
      if (!showlegend) continue;
      const look = type === "bar" ? "bar" : (marker?.symbol ?? line.dash ?? "solid");
      const sample = document.createElement("i");
      sample.dataset.sample = SAMPLES[look];
      sample.style.color = (marker ?? line).color;
      // A trace's name is escaped text with subscripts.
      legend.appendChild(Object.assign(document.createElement("span"), { innerHTML: name })).prepend(sample);
    }
    return legend;
  }

  class Chart {
    constructor(figure, onPick) {
      this.figure = figure;
      this.plot = figure.querySelector(".pt-plot");
      this.onPick = onPick;
      this.view = 0;
      this.visible = this.drawn = false;
      this.stale = true;
      const switches = figure.querySelectorAll("[data-view]");
      for (const button of switches) {
        button.onclick = () => {
          for (const other of switches) other.setAttribute("aria-pressed", other === button);
          this.view = Number(button.dataset.view);
          this.show();
        };
      }
      // h and k are read together, so one choice holds for the charts that stand side by side.
      figure.querySelector("[data-views]")?.addEventListener("change", ({ target }) => {
        for (const chart of charts.filter((own) => own.figure.parentElement === figure.parentElement)) chart.choose(target.value);
      });
      figure.querySelector("[data-save]").onclick = () => this.save();
    }

    choose(label) {
      const select = this.figure.querySelector("[data-views]");
      const view = [...(select?.options ?? [])].findIndex((option) => option.value === label);
      if (view < 0) return;
      this.view = select.selectedIndex = view;
      this.refresh();
    }

    draw(width = null, whole = width !== null) {
      const spec = withColours(this.figure.querySelector("script").textContent)[this.view];
      const { data, layout } = spec;
      for (const one of marked) ptsite.markInChart(spec, one, colour);
      this.room = this.plot.parentElement.clientWidth;
      layout.width = width ?? Math.max(this.room, layout.meta.minWidth);
      layout.height = width ? 280 : 340;
      if (width && this.figure.matches(".pt-figure--square")) layout.width = layout.height = SQUARE;
      this.figure.querySelector(".pt-legend")?.remove();
      if (!whole && (this.room < NARROW || layout.width > this.room)) {
        this.plot.parentElement.before(legendOf(data));
        Object.assign(layout, { showlegend: false, margin: { ...layout.margin, t: 10 } });
      }
      if (!this.drawn) this.plot.replaceChildren();
      layout.font.family = getComputedStyle(this.figure).fontFamily;
      const drawing = Plotly.react(this.plot, data, layout, CONFIG);
      if (!this.drawn) {
        this.plot.on("plotly_click", ({ points }) => points[0].customdata && this.onPick(points[0].customdata));
      }
      this.drawn = true;
      this.stale = width !== null;
      return drawing;
    }

    async show() {
      try {
        await loadPlotly();
      } catch {
        this.plot.textContent = this.plot.dataset.failure;
        return;
      }
      if (this.plot.isConnected) await this.draw();
    }

    refresh() {
      this.stale = true;
      if (this.visible) this.show();
    }

    async save() {
      await this.show();
      await this.draw(null, true);
      const page = document.title.replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 60);
      const { width, height } = this.plot.layout;
      const filename = `${page}-${this.figure.dataset.chart}`;
      await Plotly.downloadImage(this.plot, { format: "png", filename, width, height, scale: 2 });
      await this.draw();
    }
  }

  const chartOf = (element) => charts.find((chart) => chart.figure === element);

  const inView = new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) {
        const chart = chartOf(target);
        if (chart && (chart.visible = isIntersecting) && chart.stale) chart.show();
      }
    },
    { rootMargin: "200px" },
  );

  const resized = new ResizeObserver((entries) => {
    if (document.body.classList.contains("pt-printing")) return;
    for (const chart of entries.map(({ target }) => chartOf(target))) {
      if (chart?.drawn && chart.room !== chart.plot.parentElement.clientWidth) chart.refresh();
    }
  });

  const refreshAll = () => charts.forEach((chart) => chart.refresh());
  new MutationObserver(refreshAll).observe(document.body, { attributeFilter: ["data-md-color-scheme"] });

  addEventListener("beforeprint", () => {
    document.body.classList.add("pt-printing");
    if (window.Plotly) charts.forEach((chart) => chart.draw(PRINT_WIDTH));
  });
  addEventListener("afterprint", () => {
    document.body.classList.remove("pt-printing");
    refreshAll();
  });

  function mount(root, onPick) {
    inView.disconnect();
    resized.disconnect();
    for (const chart of charts) if (chart.drawn) Plotly.purge(chart.plot);
    charts = [...root.querySelectorAll("[data-chart]")].map((figure) => new Chart(figure, onPick));
    for (const { figure } of charts) {
      inView.observe(figure);
      resized.observe(figure);
    }
    // Printing cannot wait for a script, so it is fetched before any chart is in view.
    if (charts.length) loadPlotly().catch(() => {});
  }

  /** Each has an `id`, and a `suffix` to show after it. */
  function mark(participants) {
    marked = participants;
    refreshAll();
  }

  return { mount, mark };
})();
