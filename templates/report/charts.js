// Replaces each plot's SVG with one that can be zoomed. Plot.Chart writes the data-chart attributes.
(() => {
  const charts = [];

  const decode = (text) => {
    const bytes = Uint8Array.from(atob(text), (c) => c.charCodeAt(0));
    return Array.from(new Float32Array(bytes.buffer));
  };

  const figure = (value, digits) => {
    if (value === null || value === undefined) return "";
    const size = Math.abs(value);
    const rounded = Number(value.toPrecision(digits));
    if (size < 1e-30) return "0";
    return size < 1e-3 || size >= 1e7 ? rounded.toExponential() : `${rounded}`;
  };

  // The pixels between a curve's turns from high to low, where it swings by over a tenth of the plot's height.
  const pixelsPerSwing = (chart, values) => {
    const least = (chart.scales.y.max - chart.scales.y.min) / 10;
    let swings = 0;
    let direction = 1;
    let extreme = values[0];
    for (const value of values) {
      if ((value - extreme) * direction > 0) {
        extreme = value;
      } else if ((extreme - value) * direction > least) {
        [extreme, direction] = [value, -direction];
        swings++;
      }
    }
    return (2 * chart.bbox.width) / swings;
  };

  // A curve that swings every few pixels would be solid ink. It is drawn as a pale band over its extremes, and its mean.
  const bandOrLine = (chart, series, first, last) => {
    const swing = pixelsPerSwing(chart, chart.data[series].slice(first, last + 1).filter(Number.isFinite));
    if (swing > 16 * devicePixelRatio) {
      return { ...uPlot.paths.linear()(chart, series, first, last), fill: null };
    }

    const column = Math.ceil(Math.max(4 * devicePixelRatio, 2 * swing));
    const bins = [];
    for (let k = first; k <= last; k++) {
      const value = chart.data[series][k];
      if (value === null || value === undefined) continue;
      const x = column * Math.floor(chart.valToPos(chart.data[0][k], "x", true) / column);
      const y = chart.valToPos(value, "y", true);
      const bin = bins.at(-1);
      if (bin?.x === x) {
        bin.top = Math.min(bin.top, y);
        bin.bottom = Math.max(bin.bottom, y);
        bin.sum += y;
        bin.count++;
      } else {
        bins.push({ x, top: y, bottom: y, sum: y, count: 1 });
      }
    }

    const stroke = new Path2D();
    const fill = new Path2D();
    bins.forEach((bin, k) => {
      // A column holds no whole number of swings, so its mean alone would show a beat that is not there.
      const near = bins.slice(Math.max(k - 2, 0), k + 3);
      const total = (part) => near.reduce((sum, each) => sum + each[part] * (3 - Math.abs(each.x - bin.x) / column) ** 2, 0);
      stroke.lineTo(bin.x + column / 2, total("sum") / total("count"));
      fill.rect(bin.x, bin.top, column, bin.bottom - bin.top);
    });
    return { stroke, fill, clip: null, band: null, gaps: null, flags: 0 };
  };

  // The vertical axis follows what is in view, leaving out the shaded stretch unless nothing else is.
  const verticalRange = (spec) => (chart) => {
    const [min, max] = chart.series[0].idxs.map((k) => chart.data[0][k]);
    const [from, to] = spec.shaded ?? [0, 0];
    const onlyShaded = min >= from && max <= to;
    let low = Infinity;
    let high = -Infinity;
    chart.data[0].forEach((x, k) => {
      const hidden = x < min || x > max || (x >= from && x < to && !onlyShaded);
      chart.series.forEach((series, s) => {
        const value = chart.data[s][k];
        if (s > 0 && series.show && !hidden && Number.isFinite(value)) {
          low = Math.min(low, value);
          high = Math.max(high, value);
        }
      });
    });

    if (low > high) return [-1, 1];
    const reach = 3 * Math.max(-low, high);
    for (const limit of spec.limits.filter((each) => Math.abs(each) <= reach)) {
      low = Math.min(low, limit);
      high = Math.max(high, limit);
    }
    const room = 0.06 * (high - low) || 0.5 * Math.abs(high) || 1;
    return [low - room, high + room];
  };

  const decorate = (spec) => (chart) => {
    const { ctx, bbox } = chart;
    ctx.save();
    ctx.beginPath();
    ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
    ctx.clip();
    if (spec.shaded) {
      const [left, right] = spec.shaded.map((x) => chart.valToPos(x, "x", true));
      ctx.fillStyle = "#00000014";
      ctx.fillRect(left, bbox.top, right - left, bbox.height);
    }
    ctx.beginPath();
    for (const y of spec.limits.map((limit) => chart.valToPos(limit, "y", true))) {
      ctx.moveTo(bbox.left, y);
      ctx.lineTo(bbox.left + bbox.width, y);
    }
    ctx.strokeStyle = "#c62828";
    ctx.lineWidth = devicePixelRatio;
    ctx.setLineDash([6, 4]);
    ctx.stroke();
    ctx.restore();
  };

  const draw = (holder) => {
    const spec = JSON.parse(holder.dataset.chart);
    const clocks = spec.clocks.map((clock) => decode(clock).map((x) => x + spec.origin));
    const tables = spec.curves.map((curve) => [clocks[curve.clock], decode(curve.values)]);
    const data = clocks.length > 1 ? uPlot.join(tables) : [clocks[0], ...tables.map((table) => table[1])];
    const axis = (label, digits) => ({
      label,
      labelSize: 18,
      labelFont: "12px system-ui, sans-serif",
      grid: { stroke: "#e6e8eb", width: 1 },
      ticks: { show: false },
      values: (_, ticks) => ticks.map((tick) => figure(tick, digits)),
    });

    // Each curve is thinner than the one beneath it, so that curves which agree can all be seen.
    const series = spec.curves.map((curve, i) => ({
      label: curve.name,
      stroke: curve.colour,
      fill: `${curve.colour}30`,
      width: spec.overlaid ? Math.min(1 + 1.25 * (spec.curves.length - 1 - i), 4) : 1.25,
      spanGaps: true,
      paths: bandOrLine,
      points: { size: 4 },
      value: (_, value) => figure(value, 6),
    }));

    holder.replaceChildren();
    const options = {
      width: holder.clientWidth,
      height: spec.height,
      scales: { x: { time: false }, y: { range: verticalRange(spec) } },
      axes: [
        { ...axis(spec.xLabel, 9), size: 26 },
        { ...axis(spec.yLabel, 7), size: 64, space: 28 },
      ],
      series: [{ label: spec.xLabel, value: (_, value) => figure(value, 7) }, ...series],
      cursor: { y: false, sync: { key: spec.group, setSeries: false } },
      hooks: { draw: [decorate(spec)] },
    };
    charts.push({ holder, chart: new uPlot(options, data, holder) });
  };

  document.querySelectorAll(".chart").forEach(draw);
  addEventListener("resize", () => {
    for (const { holder, chart } of charts) chart.setSize({ width: holder.clientWidth, height: chart.height });
  });
})();
