// Lines with an optional band, marks and sensors, and the values under the pointer or the arrow keys.
import UPlot from '/webjars/uplot/1.6.30/dist/uPlot.esm.js';
import { onNewLook, themeColour } from './dom.js';
import { moment, number } from './format.js';
import { drawSensor } from './map.js';
import { extent, ticks, widened } from './scales.js';

const FONT = '11px system-ui, sans-serif';
const CLOCK = { hour: '2-digit', minute: '2-digit', hourCycle: 'h23' };

/**
 * A view has `x` with an `xTitle` (without one it is time in seconds), `lines` of {name, values, colour, dots, dashed,
 * joined},
 * and perhaps the `sd` of the first line, `log`, a `mark` on x, a `level` on y, a `range` that y must span, and `sensors`.
 */
export function lineChart(host, readout) {
  let view;
  let plot;
  let look;

  function draw() {
    if (!view || host.clientWidth === 0) {
      return;
    }
    const size = { width: host.clientWidth, height: host.clientHeight };
    const wanted = JSON.stringify([size, themeColour('ink'), view.xTitle, !view.sd, view.lines.map(({ name }) => name)]);
    if (wanted === look) {
      plot.setData(columns(view));
    } else {
      plot?.destroy();
      plot = new UPlot({ ...size, ...options(() => view, readout) }, columns(view), host);
      look = wanted;
    }
  }

  const stop = onNewLook(host, draw);
  return {
    show(next) {
      view = next;
      draw();
    },
    step(right) {
      const [x] = plot.data;
      const index = Math.min(x.length - 1, Math.max(0, (plot.cursor.idx ?? Math.floor(x.length / 2)) + right));
      plot.setCursor({ left: plot.valToPos(x[index], 'x'), top: 0 });
    },
    close() {
      stop();
      plot?.destroy();
    },
  };
}

/** In order of x. A logarithmic axis is drawn as the exponents. */
function columns({ x, lines, sd, log }) {
  const order = [...x.keys()].sort((a, b) => x[a] - x[b]);
  const [{ values }] = lines;
  const edges = sd ? [2, -2].map((times) => values.map((value, at) => (value ?? NaN) + times * sd[at])) : [];
  const drawn = (value) => (log ? Math.log10(value) : value ?? NaN);
  const ys = [...lines.map((line) => line.values), ...edges]
    .map((column) => order.map((at) => drawn(column[at])).map((value) => (Number.isFinite(value) ? value : null)));
  return [order.map((at) => x[at]), ...ys];
}

function options(current, readout) {
  const { xTitle, lines, sd, log } = current();
  const rule = { stroke: themeColour('rule'), width: 1 };
  const axis = { stroke: themeColour('muted'), font: FONT, labelFont: FONT, grid: rule, ticks: { ...rule, size: 4 } };
  const labels = (_, splits) => splits.map((tick) => number(tick, 9));
  const value = (drawn) => number(log && drawn !== null ? 10 ** drawn : drawn, 4);
  const edge = { width: 0, points: { show: false } };
  return {
    legend: { show: false },
    padding: [8, xTitle ? 14 : 24, 0, 0],
    cursor: { y: false, drag: { x: false, y: false }, points: { show: false } },
    scales: {
      x: { time: !xTitle, range: ({ data: [x] }) => widened(x.length > 1 || xTitle ? extent(x) : [x[0] - 5, x[0] + 5], 0.015) },
      y: { range: ({ data }) => widened(extent(...data.slice(1), [current().level], current().range), 0.09) },
    },
    axes: [
      { ...axis, size: 22, ...(xTitle ? { label: xTitle, labelSize: 16, values: labels } : { space: 75, values: times }) },
      {
        ...axis,
        size: (_, texts) => 14 + 6.6 * Math.max(2, ...(texts ?? []).map((text) => text.length)),
        ...(log
          ? { splits: logTicks, values: (_, splits) => splits.map((tick) => number(10 ** tick)) }
          : { values: labels }),
      },
    ],
    series: [{}, ...lines.map(series), ...(sd ? [edge, edge] : [])],
    bands: sd ? [{ series: [lines.length + 1, lines.length + 2], fill: themeColour('band') }] : [],
    hooks: {
      draw: [(plot) => annotate(plot, current())],
      setCursor: [({ cursor: { idx }, data }) => {
        const x = data[0][idx];
        const values = lines.map(({ name }, line) => `${name} ${value(data[line + 1][idx])}`);
        readout(x === undefined ? '' : `${xTitle ? `${xTitle} ${number(x, 5)}` : moment(1000 * x)}: ${values.join(', ')}`);
      }],
    },
  };
}

function series({ colour = 'accent', dots, dashed, joined }) {
  const stroke = themeColour(colour);
  const points = { show: (plot) => dots || plot.data[0].length < 3, size: 4, fill: stroke };
  return { stroke, points, width: 1.6, spanGaps: joined, dash: dashed ? [5, 4] : [], ...(dots && { paths: () => null }) };
}

function times(plot, splits, axis, space, step) {
  const style = step >= 86_400
    ? { month: 'short', day: 'numeric' }
    : { ...CLOCK, ...(step < 60 && { second: '2-digit' }), ...(step >= 4 * 3600 && { weekday: 'short' }) };
  return splits.map((seconds) => new Date(1000 * seconds).toLocaleString([], style));
}

function logTicks(plot, axis, low, high) {
  if (high - low >= 3) {
    return ticks([low, high], Math.min(6, high - low));
  }
  const round = [0, 1, 2, 3].flatMap((decade) => [1, 2, 5].map((lead) => Math.floor(low) + decade + Math.log10(lead)));
  return high - low >= 1
    ? round.filter((tick) => tick >= low && tick <= high)
    : ticks([10 ** low, 10 ** high], 5).map(Math.log10);
}

function annotate(plot, { mark, level, sensors = [] }) {
  const { ctx: context } = plot;
  const ratio = UPlot.pxRatio;
  const [left, top, width, height] = ['left', 'top', 'width', 'height'].map((side) => plot.bbox[side] / ratio);
  const x = (value) => left + plot.valToPos(value, 'x');
  context.save();
  context.scale(ratio, ratio);
  context.setLineDash([]);
  if (mark && x(mark.at) <= left + width) {
    const roomOnRight = x(mark.at) < left + width / 2;
    Object.assign(context, { fillStyle: themeColour('ink'), font: FONT, textAlign: roomOnRight ? 'left' : 'right' });
    context.fillRect(x(mark.at), top, 1, height);
    context.fillText(mark.name, x(mark.at) + (roomOnRight ? 6 : -6), top + 8);
  }
  if (Number.isFinite(level)) {
    context.fillStyle = themeColour('bad');
    context.fillRect(left, top + plot.valToPos(level, 'y'), width, 1);
  }
  sensors.forEach(({ position: [at], stale }) => drawSensor(context, [x(at), top + height - 6], stale));
  context.restore();
}
