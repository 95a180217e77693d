// Marking participants in a chart, before Plotly draws it.
"use strict";

(window.ptsite ??= {}).markInChart = ({ data, layout }, { id, suffix }, colour) => {
  const ink = colour("--pt-marked-ink");
  const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  const named = { text: escaped(`${id} ${suffix}`.trim()), showarrow: false, font: { color: ink } };
  const marks = data.flatMap((trace) =>
    (trace.customdata ?? []).flatMap((own, i) => (own === id ? [{ x: trace.x[i], y: trace.y[i], trace }] : [])),
  );
  if (!marks.length) return;
  const add = (shape) => layout.shapes.push({ name: "marked", line: { color: ink, width: 2 }, ...shape });
  const fullHeight = { yref: "paper", y0: 0, y1: 1 };
  const { tickIds, crowded, dense } = layout.meta;

  if (!tickIds.length && marks[0].trace.marker.symbol !== "line-ns-open") {
    const [{ x, y }] = marks;
    add({ type: "circle", xsizemode: "pixel", ysizemode: "pixel", xanchor: x, yanchor: y, x0: -9, x1: 9, y0: -9, y1: 9 });
    layout.annotations = layout.annotations.filter((label) => label.x !== x || label.y !== y);
    const isSecond = layout.annotations.some(({ name }) => name === "marked");
    layout.annotations.push({ ...named, name: "marked", x, y, yshift: isSecond ? -18 : 18 });
    return;
  }
  const columns = dense ? [{ x: Math.round(marks[0].x), trace: { width: 0.84 } }] : marks;
  for (const { x, trace: { width = 0.7 } } of columns) {
    const half = width / 2 + (width < 0.5 ? 0 : 0.08);
    const band = { type: "rect", x0: x - half, x1: x + half, layer: "below", fillcolor: colour("--pt-marked"), line: { width: 0 } };
    add({ ...fullHeight, ...(tickIds.length ? band : { type: "line", x0: x, x1: x }) });
  }
  // On a crowded axis only every few IDs are named, and this one may not be among them.
  if (crowded || !tickIds.length) {
    const [{ x }, [low, high]] = [columns[0], layout.xaxis.range];
    // Each has a line of its own, and leans inwards, so that none is overprinted or cut off.
    const line = layout.annotations.filter(({ name }) => name === "marked").length;
    const xanchor = x > (low + high) / 2 ? "right" : "left";
    layout.annotations.push({ ...named, name: "marked", x, xanchor, y: 1, yref: "paper", yanchor: "top", yshift: -15 * line });
  }
  // Plotly would hide a last label that has grown beyond the chart's edge.
  layout.xaxis.ticklabeloverflow = "allow";
  tickIds.forEach((own, i) => {
    if (own === id) layout.xaxis.ticktext[i] = `<b><span style="color:${ink}">${named.text}</span></b>`;
  });
};
