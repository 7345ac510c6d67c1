// Draws a capture: one chart for each unit, all on one axis of time.
const colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555", "#7b3294"];
const holder = document.getElementById("charts");
let charts = [];
let layout = "";
let zoom = null;
let extent = [0, 1];

export const shown = (value) => (value == null ? "" : String(Number(value.toPrecision(5))));

function setZoom(range) {
  zoom = range;
  const [min, max] = range ?? extent;
  for (const chart of charts) chart.setScale("x", { min, max });
}

function size(count) {
  const room = window.innerHeight - holder.offsetTop - 70;
  return { width: holder.clientWidth, height: Math.max(150, Math.min(420, room / count - 32)) };
}

function select(chart) {
  const { left, width } = chart.select;
  if (width < 3) return;
  const range = [chart.posToVal(left, "x"), chart.posToVal(left + width, "x")];
  for (const each of charts) each.setSelect({ left: 0, width: 0 }, false);
  setZoom(range);
}

function create(channels, unit, timeUnit, count) {
  const ticks = (_, values) => values.map(shown);
  const value = (_, each) => shown(each);
  const options = {
    ...size(count),
    scales: { x: { time: false, auto: false } },
    axes: [
      { values: (_, values) => values.map((each) => `${shown(each)} ${timeUnit}`), size: 32, space: 90 },
      { label: unit || " ", size: 64, space: 18, values: ticks },
    ],
    cursor: { drag: { setScale: false }, sync: { key: "scope" }, bind: { dblclick: () => () => setZoom(null) } },
    hooks: { setSelect: [select] },
    series: [
      { label: `t (${timeUnit})`, value },
      ...channels.map((channel) => ({ label: channel.name, stroke: channel.colour, width: 1.5, value })),
    ],
  };
  return new uPlot(options, [[], ...channels.map(() => [])], holder);
}

export function draw(capture) {
  const count = capture.channels[0].values.length;
  const isLong = capture.period * count > 2;
  const timeUnit = capture.period == null ? "steps" : isLong ? "s" : "ms";
  const period = { steps: capture.every, s: capture.period, ms: 1000 * capture.period }[timeUnit];
  const times = Array.from({ length: count }, (_, row) => (row - capture.triggered) * period);

  // Signals with no unit share a chart only with those of the same vector: duty_a and duty_b.
  const groups = new Map();
  capture.channels.forEach((channel, index) => {
    const key = channel.unit ?? ` ${channel.name.replace(/_(a|b|c|d|q|alpha|beta|\d+)$/, "")}`;
    groups.set(key, [...(groups.get(key) ?? []), { ...channel, colour: colours[index % colours.length] }]);
  });

  const now = JSON.stringify([capture.channels.map((channel) => channel.name), times[0], times[count - 1]]);
  if (now !== layout) {
    for (const chart of charts) chart.destroy();
    charts = [...groups.values()].map((channels) => create(channels, channels[0].unit, timeUnit, groups.size));
    [layout, zoom, extent] = [now, null, [times[0], times[count - 1]]];
  }

  [...groups.values()].forEach((channels, index) => {
    const finite = (channel) => channel.values.map((each) => (Number.isFinite(each) ? each : null));
    charts[index].setData([times, ...channels.map(finite)], false);
  });
  setZoom(zoom);
  return `${count} samples over ${shown(count * period)} ${timeUnit}.`;
}

window.addEventListener("resize", () => {
  for (const chart of charts) chart.setSize(size(charts.length));
});
