// One result: the data, the reconstruction and its uncertainty side by side, with the figures that sum it up.
import { element, fill, keyed } from './dom.js';
import { qualified } from './exact.js';
import { figureEntries } from './figures.js';
import { length, number, percent, plural, withUnit } from './format.js';
import { panel } from './panel.js';
import { DIVERGING, extent } from './scales.js';
import { isLine, slices, unitOf } from './shapes.js';

/** `onDepth` hears of the slice that is chosen in a volume, from 0 to 1. */
export function fields(onDepth) {
  const grid = element('div.grid');
  const figures = grid.appendChild(element('dl.card.figures'));
  const panels = keyed(grid, () => panel());
  const input = element('select', { change: draw });
  const inputChoice = element('label.row', {}, element('small', {}, 'Input'), input);
  const slider = element('input', { type: 'range', min: 0, value: 0, max: 0, input: draw });
  const level = element('span');
  const sliceChoice = element('label.row', {}, 'Slice', slider, level);
  const node = element('div.stack', {}, sliceChoice, grid);
  let shown;

  function draw() {
    const { stream, result, views } = shown;
    const { field, sd, truth } = views;
    const depth = Number(slider.value) / Math.max(1, Number(slider.max));
    const { factor, unit: lengthUnit } = unitOf(field);
    fill(level, `z = ${number(slices(field)[slider.value] * factor, 5)} ${lengthUnit}`);
    const range = extent(field.values, truth?.values);
    const unit = stream.resultUnit;
    const wanted = [
      views.measured[input.value] && measured(shown, input.value),
      {
        title: 'Reconstruction',
        caption: isLine(field) ? qualified(`${stream.purpose}, ±2 sd`, result) : stream.purpose,
        drawing: field,
        sd: sd.values,
        range,
        unit,
      },
      {
        title: 'Uncertainty',
        caption: qualified('The error to expect: one standard deviation', result),
        drawing: sd,
        // An even uncertainty gets the middle of the scale.
        range: extent(sd.values, [0, 2 * extent(sd.values)[0]]),
        unit,
      },
      truth && { title: 'Truth', caption: 'Known only because this stream is simulated', drawing: truth, range, unit },
      truth && error(field, truth, unit),
    ].filter(Boolean);
    const drawn = panels(wanted.map((_, index) => index));
    drawn.forEach((view, index) => view.field({ ...wanted[index], depth }));
    if (!inputChoice.isConnected) {
      drawn[0].node.append(inputChoice);
    }
    fill(figures, summary(stream, result));
    onDepth(depth);
  }

  return {
    node,
    show(next) {
      shown = next;
      const inputs = Object.keys(next.views.measured);
      fill(input, inputs.map((name) => element('option', {}, name)));
      inputChoice.hidden = inputs.length < 2;
      const last = Math.max(0, slices(next.views.field).length - 1);
      sliceChoice.hidden = last === 0;
      if (Number(slider.max) !== last) {
        Object.assign(slider, { max: last, value: Math.ceil(last / 2) });
      }
      draw();
    },
    close: () => panels([]),
  };
}

function measured({ stream, result, views }, input) {
  const stale = new Set(result.staleSensors);
  // A drawing has no axis along which its samples do not spread.
  const spreads = (axis) => views.sensors.some(({ position }) => position[axis] !== views.sensors[0].position[axis]);
  const sensors = views.sensors.map(({ id, position }) =>
    ({ id, stale: stale.has(id), position: position.filter((_, axis) => spreads(axis)) }));
  return {
    title: 'Measured',
    caption: sensors.length > 0
      ? `${plural(sensors.length, 'sensor')}${stale.size > 0 ? `, ${stale.size} stale (marked ×)` : ''}`
      : 'What the sensors saw, noise and all',
    drawing: views.measured[input],
    unit: stream.dataUnit && input === 'gradient' ? `${stream.dataUnit}/m` : stream.dataUnit,
    dots: true,
    sensors,
  };
}

function error(field, truth, unit) {
  const values = field.values.map((value, sample) => (value === null ? null : value - truth.values[sample]));
  const size = Math.max(...extent(values).map(Math.abs));
  const caption = 'The reconstruction less the truth';
  return { title: 'Error', caption, drawing: { ...field, values }, palette: DIVERGING, range: [-size, size], unit };
}

const PRIORS = new Map([
  ['uniform', 'Taken as equally rough everywhere'],
  ['local', 'Hot spots were sharpened'],
  ['edges', 'Edges were sharpened'],
  ['blend', 'Partly sharpened'],
]);

function summary({ dataUnit, resultUnit }, result) {
  return figureEntries([
    ['Resolution', length(result.resolution), 'The smallest feature it can show'],
    ['Uncertainty', withUnit(number(result.uncertainty, 2), resultUnit), qualified('The rms error to expect', result)],
    ['Noise', withUnit(number(result.noise, 2), dataUnit), 'In each measured sample'],
    ['Cut-off n*', `${number(result.cutoff)} rad/m`, 'Finer detail is lost in the noise'],
    PRIORS.has(result.prior) && ['Prior', result.prior, PRIORS.get(result.prior)],
    ['Frames combined', String(result.frames), 'More while the scene is steady'],
    Number.isFinite(result.errorAgainstTruth) && ['Actual error', percent(result.errorAgainstTruth), 'Against the truth'],
  ]);
}
