// Draws the charts that evicore/plots/charts.py describes.

const MARGIN = { top: 10, right: 16, bottom: 42 };
const WIDEST_CHART = 470;
const BAR_WIDTH = 0.76;
const TICK_FORMATS = {
  number: formatter(sixDigits),
  count,
  year: String,
  amount: formatter((value) => (Math.abs(value) >= 1000 ? compact(value) : sixDigits(value))),
  share: percent,
};

function linearTicks(low, high, most, smallestStep = 0) {
  const rough = Math.max((high - low) / most, smallestStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough * 0.999);
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, i) => Number(((first + i) * step).toPrecision(12)));
}

function logTicks(low, high, most, smallestStep) {
  if (high < 3 * low) return linearTicks(low, high, most, smallestStep);
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const powers = Array.from({ length: last - first + 1 }, (_, i) => first + i);
  let ticks;
  for (const factors of [[1, 1.5, 2, 3, 5, 7], [1, 2, 5], [1, 3], [1]]) {
    ticks = powers.flatMap((power) => factors.map((factor) => Number(`${factor}e${power}`)));
    ticks = ticks.filter((tick) => tick >= low && tick <= high);
    if (ticks.length <= most + 1) return ticks;
  }
  return ticks.filter((_, i) => i % Math.ceil(ticks.length / most) === 0);
}

// The ticks of an axis that holds `values`, and where a value lies on it, from 0 to 1.
function scale(axis, values, mostTicks) {
  const [forward, back] = axis.log ? [Math.log, Math.exp] : [(v) => v, (v) => v];
  const placed = (axis.limits ?? values).map(forward).filter(Number.isFinite);
  let [low, high] = [Math.min(...placed), Math.max(...placed)];
  if (!axis.limits) {
    const margin = 0.05 * (high - low) || 0.5;
    [low, high] = [axis.log || low < 0 ? low - margin : Math.max(low - margin, 0), high + margin];
  }
  const ends = [Math.max(back(low), axis.log ? 1e-307 : -1e307), Math.min(back(high), 1e307)];
  return {
    ticks: (axis.log ? logTicks : linearTicks)(
      ...ends,
      mostTicks,
      ["count", "year"].includes(axis.unit) ? 1 : 0,
    ),
    at: (value) => Math.max(-50, Math.min((forward(value) - low) / (high - low), 50)),
  };
}

function drawMark(mark, x, y, top, bottom) {
  const path = (xs, ys) => xs.map((value, i) => `${x(value)},${y(ys[i])}`);
  const dots = (r) =>
    mark.x.map((value, i) => svg("circle", { cx: x(value), cy: y(mark.y[i]), r }));
  const bars = () =>
    mark.x.map((value, i) => {
      const [left, right] = [x(value - BAR_WIDTH / 2), x(value + BAR_WIDTH / 2)];
      return svg("path", { d: `M${left},${y(0)}V${y(mark.y[i])}H${right}V${y(0)}z` });
    });
  const whiskers = () =>
    mark.x.map((value, i) =>
      svg("line", { x1: x(value), x2: x(value), y1: y(mark.lower[i]), y2: y(mark.upper[i]) }),
    );
  const outline = () => [...path(mark.x, mark.lower), ...path(mark.x, mark.upper).reverse()];
  const line = () => svg("polyline", { points: path(mark.x, mark.y).join(" ") });
  const shapes = {
    points: () => dots(2.3),
    triangles: () => path(mark.x, mark.y).map((at) => svg("path", { d: `M${at}m0-4l4,7h-8z` })),
    line,
    dashes: line,
    bars,
    band: () => svg("polygon", { points: outline().join(" ") }),
    intervals: () => [whiskers(), dots(mark.x.length > 25 ? 2.3 : 3.8)],
    rule: () => svg("line", { x1: x(mark.x[0]), x2: x(mark.x[0]), y1: top, y2: bottom }),
  };
  return svg("g", { class: `mark ${mark.shape} ${mark.tone}` }, shapes[mark.shape]());
}

function legendKey(mark, layers) {
  // The key is 18 by 14 pixels, and spans 0 to 1 on both axes.
  const isWide = ["line", "dashes", "band"].includes(mark.shape);
  const y = mark.shape === "bars" ? [1] : [0.5, 0.5];
  const sample = { ...mark, x: isWide ? [0, 1] : [0.5], y, lower: [0, 0], upper: [1, 1] };
  const key = Array.from({ length: layers }, () =>
    drawMark(
      sample,
      (v) => 18 * v,
      (v) => 13 - 12 * v,
      0,
      14,
    ),
  );
  return html(
    "li",
    {},
    svg("svg", { width: 18, height: 14, "aria-hidden": true }, key),
    mark.label,
  );
}

function drawPlot(chart, marks, width) {
  const height = Math.round(Math.max(0.6 * width, 240));
  const xScale = scale(
    chart.x,
    marks.flatMap((mark) => mark.x),
    width < 400 ? 5 : 7,
  );
  const yScale = scale(
    chart.y,
    marks.flatMap((m) => [m.y, m.lower ?? [], m.upper ?? []].flat()),
    7,
  );
  const [xText, yText] = [TICK_FORMATS[chart.x.unit], TICK_FORMATS[chart.y.unit]];
  const left = 28 + 7 * Math.max(2, ...yScale.ticks.map((tick) => yText(tick).length));
  const [top, right, bottom] = [MARGIN.top, width - MARGIN.right, height - MARGIN.bottom];
  const x = (value) => +(left + xScale.at(value) * (right - left)).toFixed(1);
  const y = (value) => +(bottom - yScale.at(value) * (bottom - top)).toFixed(1);
  const title = (axis) => axis.label + (axis.log ? " (log scale)" : "");
  const area = { x: left, y: top, width: right - left, height: bottom - top };
  const upright = `translate(11,${(top + bottom) / 2})rotate(-90)`;

  return svg(
    "svg",
    { class: "plot", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": chart.title },
    xScale.ticks.map((tick) => [
      svg("line", { class: "grid", x1: x(tick), x2: x(tick), y1: top, y2: bottom }),
      svg("text", { class: "middle", x: x(tick), y: bottom + 16 }, xText(tick)),
    ]),
    yScale.ticks.map((tick) => [
      svg("line", { class: "grid", x1: left, x2: right, y1: y(tick), y2: y(tick) }),
      svg("text", { class: "end", x: left - 6, y: y(tick) + 4 }, yText(tick)),
    ]),
    svg("path", { class: "axis", d: `M${left},${top}V${bottom}H${right}` }),
    svg("text", { class: "middle", x: (left + right) / 2, y: height - 6 }, title(chart.x)),
    svg("text", { class: "middle", transform: upright }, title(chart.y)),
    // An inner svg clips what leaves the axes.
    svg(
      "svg",
      { ...area, viewBox: Object.values(area).join(" ") },
      marks.map((mark) => drawMark(mark, x, y, top, bottom)),
    ),
  );
}

function chartFigure(chart) {
  const marks = chart.marks.filter((mark) => mark.x.length);
  const width = Math.min(WIDEST_CHART, document.documentElement.clientWidth - 32);
  // Bands come widest first, and each lies on those before it.
  const keys = marks.map(
    (mark, i) => mark.label && legendKey(mark, mark.shape === "band" ? i + 1 : 1),
  );
  return html(
    "figure",
    {},
    html("h4", {}, chart.title),
    marks.length
      ? [html("ul", { class: "legend" }, keys), drawPlot(chart, marks, width)]
      : note("There are too few distinct amounts to draw."),
    html("figcaption", {}, chart.caption),
  );
}
