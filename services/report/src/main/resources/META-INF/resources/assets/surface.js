// A sideways-heat result: the buried sensors' readings, and the hidden surface's history up to then.
import { pagePath, request } from './api.js';
import { element, fill, keyed } from './dom.js';
import { qualified } from './exact.js';
import { figureEntries } from './figures.js';
import { duration, estimate, number, timeTitle, withUnit } from './format.js';
import { panel } from './panel.js';

const MOST_POINTS = 5000;
const COLOURS = ['accent', 'second', 'third', 'muted'];

export const isSurface = (result) => result?.links.history !== undefined;

export async function loadSurface(result) {
  const { sensors, truth } = await request(`${pagePath(result.stream, result.id)}/readings`);
  const first = Math.min(...sensors.map(({ time }) => time[0] ?? Infinity));
  const range = new URLSearchParams({ limit: MOST_POINTS, to: result.revised?.to });
  if (Number.isFinite(first)) {
    range.set('from', first.toFixed(6));
  }
  const history = result.revised ? await request(`${result.links.history}?${range}`) : { time: [] };
  return { sensors, truth, history };
}

export function surface() {
  const grid = element('div.grid.halves');
  const panels = keyed(grid, () => panel());
  const figures = element('dl.card.figures');
  return {
    node: element('div.stack', {}, grid, figures),
    show({ stream: { dataUnit: unit }, result, views: { sensors, truth, history } }) {
      const start = history.time[0] ?? -Infinity;
      const times = [...new Set(sensors.flatMap(({ time }) => time))].filter((time) => time >= start);
      const common = { x: history.time, xTitle: timeTitle(times), unit };
      const stale = result.staleSensors ?? [];
      const exact = truth && history.time.map((time) => interpolated(truth, time));
      const recovered = history.time.length > 0 ? [
        {
          title: 'Hidden surface',
          caption: `${qualified('With ±2 sd', result)}. Later readings sharpen the newest part`,
          lines: [{ name: 'recovered', values: history.value },
            ...(exact ? [{ name: 'truth', values: exact, colour: 'second', dashed: true }] : [])],
          sd: history.sd,
        },
        {
          title: exact ? 'Uncertainty and error' : 'Uncertainty',
          caption: qualified('The error to expect: one standard deviation', result),
          lines: [{ name: 'sd', values: history.sd }, ...(exact ? [errorLine(history.value, exact)] : [])],
          range: [0],
        },
        history.flux && {
          title: 'Heat flux',
          caption: qualified('Into the body, with ±2 sd', result),
          unit: 'W/m²',
          lines: [{ name: 'flux', values: history.flux }],
          sd: history.fluxSd,
        },
      ] : [];
      const wanted = [{
        title: 'Measured',
        caption: 'What the buried sensors saw',
        x: times,
        lines: sensors.map(({ name, time, values }, index) => {
          const byTime = new Map(time.map((at, row) => [at, values[row]]));
          return {
            name: stale.includes(name) ? `${name} (stale)` : name,
            values: times.map((at) => byTime.get(at)),
            colour: COLOURS[index % COLOURS.length],
            joined: true,
          };
        }),
      }, ...recovered].filter((view) => view?.lines.length > 0);
      panels(wanted.map((_, index) => index)).forEach((view, index) => view.chart({ ...common, ...wanted[index] }));
      fill(figures, summary(result, unit));
    },
    close: () => panels([]),
  };
}

function errorLine(values, exact) {
  return { name: 'actual error', values: values.map((value, at) => value - exact[at]), colour: 'second' };
}

/** NaN outside the series. */
function interpolated({ time, values }, at) {
  const after = time.findIndex((next) => next >= at);
  const share = (at - time[after - 1]) / (time[after] - time[after - 1]);
  return values[after - 1] + share * (values[after] - values[after - 1]);
}

function summary(result, unit) {
  if (!result.estimate) {
    return figureEntries([['Surface', '–', 'Waiting for more readings']]);
  }
  return figureEntries([
    ['Surface', estimate(result.estimate.value, result.estimate.sd, unit),
      qualified(`${duration(result.delay)} before the newest reading`, result)],
    ['Resolution', duration(result.resolution), 'The shortest feature it can show'],
    ['Uncertainty', withUnit(number(result.uncertainty, 2), unit), qualified('The rms error to expect', result)],
    ['Noise', withUnit(number(result.noise, 2), unit), 'In the shallowest sensor'],
  ]);
}
