// Drawing the charts that a page holds as JSON, when they come into view.
"use strict";

(window.ptsite ??= {}).charts = (() => {
  const PLOTLY = new URL("plotly.min.js", document.currentScript.src);
  const PRINT_WIDTH = 580;
  // Plotly's toolbar stays off: one of its buttons would upload the chart's data.
  const CONFIG = { displayModeBar: false, showSendToCloud: false, showTips: false };

  let loading;
  let charts = [];
  let marked = "";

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

  function markParticipant({ data, layout }) {
    const ink = colour("--pt-marked-ink");
    const spans = data.flatMap((trace) =>
      (trace.customdata ?? []).flatMap((id, i) => (id === marked ? [[trace.x[i], trace.width]] : [])),
    );
    for (const [x, width = 0.7] of spans) {
      const half = layout.meta.tickIds.length ? width / 2 + (width < 0.5 ? 0 : 0.08) : 0;
      layout.shapes.push({
        name: "marked",
        type: half ? "rect" : "line",
        x0: x - half, x1: x + half, yref: "paper", y0: 0, y1: 1,
        layer: half ? "below" : "above",
        fillcolor: colour("--pt-marked"),
        line: { color: ink, width: half ? 0 : 2 },
      });
    }
    if (layout.meta.crowded && spans.length) {
      // Only every few IDs are named there, and this one may not be among them.
      const [x] = spans[0];
      const text = marked.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
      layout.annotations.push({ x, y: 1, yref: "paper", text, showarrow: false, font: { color: ink } });
    }
    layout.meta.tickIds.forEach((id, i) => {
      const labels = layout.xaxis.ticktext;
      if (id === marked) labels[i] = `<b><span style="color:${ink}">${labels[i]}</span></b>`;
    });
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
      figure.querySelector("[data-save]").onclick = () => this.save();
    }

    draw(width = null) {
      const spec = withColours(this.figure.querySelector("script").textContent)[this.view];
      const { data, layout } = spec;
      if (marked) markParticipant(spec);
      this.room = this.plot.parentElement.clientWidth;
      layout.width = width ?? Math.max(this.room, layout.meta.minWidth);
      layout.height = width ? 280 : 340;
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
      const page = document.title.replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 60);
      const { width, height } = this.plot.layout;
      const filename = `${page}-${this.figure.dataset.chart}`;
      await Plotly.downloadImage(this.plot, { format: "png", filename, width, height, scale: 2 });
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

  function mark(id) {
    marked = id;
    refreshAll();
  }

  return { mount, mark };
})();
