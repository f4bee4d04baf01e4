// A titled card that draws a field or a chart, in whichever way suits it.
import { lineChart } from './chart.js';
import { element, fill } from './dom.js';
import { titled } from './format.js';
import { colourMap } from './map.js';
import { extent } from './scales.js';
import { isLine, unitOf } from './shapes.js';

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export function panel({ low = false, title: firstTitle } = {}) {
  const title = element('h3', {}, firstTitle);
  const caption = element('small');
  const key = element('div.row.key');
  const readout = element('p.readout');
  const host = element(low ? 'div.plot.low' : 'div.plot', {
    tabindex: 0,
    role: 'application',
    keydown(event) {
      if (ARROWS[event.key] && !event.altKey) {
        event.preventDefault();
        renderer?.step(...ARROWS[event.key]);
      }
    },
    focus: () => readout.setAttribute('aria-live', 'polite'),
    blur: () => readout.removeAttribute('aria-live'),
  });
  const header = element('figcaption', {}, element('div.row.apart', {}, title, key), caption);
  const node = element('figure.card.panel', {}, header, host, readout);
  let kind;
  let renderer;

  function render(wanted, view) {
    if (wanted !== kind) {
      renderer?.close();
      host.replaceChildren();
      renderer = wanted(host, (text) => fill(readout, text));
      kind = wanted;
    }
    const named = titled(view.title, view.unit);
    fill(title, named);
    fill(caption, view.caption);
    host.setAttribute('aria-label', `${named}. The arrow keys read its values.`);
    const lines = view.lines?.length > 1 ? view.lines : [];
    fill(key, lines.map(({ name, colour = 'accent' }) => element(`span.${colour}`, {}, `— ${name}`)),
      Number.isFinite(view.level) && element('span.limit', {}, '— limit'));
    renderer.show(view);
  }

  return {
    node,
    header,
    host,
    chart: (view) => render(lineChart, view),
    field(view) {
      if (isLine(view.drawing)) {
        render(lineChart, asLines(view));
      } else {
        render(colourMap, { ...view, range: view.range ?? extent(view.drawing.values) });
      }
    },
    close: () => renderer?.close(),
  };
}

function asLines({ drawing, sensors = [], dots, ...view }) {
  const { factor, unit } = unitOf(drawing);
  return {
    ...view,
    x: drawing.coordinates[0].map((along) => along * factor),
    xTitle: `x (${unit})`,
    lines: [{ name: 'value', values: drawing.values, dots }],
    sensors: sensors.map((sensor) => ({ ...sensor, position: [sensor.position[0] * factor] })),
  };
}
