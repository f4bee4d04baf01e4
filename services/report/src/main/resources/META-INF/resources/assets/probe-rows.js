// The part of the form that defines probes.
import { element } from './dom.js';

const KINDS = { point: 'A point', mean: 'The mean', min: 'The minimum', max: 'The maximum' };
const PLACES = ['kind', 'from', 'to'];

export function probeRows() {
  const rows = new Set();
  let placed = true;
  const list = element('div.stack');

  function add() {
    const text = (placeholder) => element('input', { type: 'text', placeholder });
    const choice = (options) =>
      element('select', {}, Object.entries(options).map(([value, name]) => element('option', { value }, name)));
    const row = {
      name: text(''),
      kind: choice(KINDS),
      from: text('20mm,35mm'),
      to: text('for a region'),
      side: choice({ above: 'Above', below: 'Below' }),
      limit: text('none'),
    };
    const titles = ['Probe’s name', 'Reads', 'At, or from', 'To', 'Alert when', 'Limit'];
    const node = element('div.fields.probe-row', {},
      Object.entries(row).map(([key, control], index) =>
        element(PLACES.includes(key) ? 'label.field.place' : 'label.field', {}, element('span', {}, titles[index]), control)));
    list.append(node);
    rows.add(row);
    row.name.focus();
  }

  return {
    node: element('div.card.stack', {},
      element('h2', {}, 'Virtual sensors'),
      element('small', {}, 'Optional. Watch a point or a region of the hidden field, and raise an alert past a limit.'),
      list,
      element('div', {}, element('button', { type: 'button', click: add }, 'Add a probe'))),
    /** A hidden surface is one place, so its probes name none. */
    askPlaces(wanted) {
      placed = wanted;
      list.classList.toggle('placeless', !wanted);
    },
    /** Without the rows that were left empty. */
    definitions: () => [...rows]
      .filter(({ name, from, limit }) => name.value || from.value || limit.value)
      .map(({ name, kind, from, to, side, limit }) => ({
        name: name.value,
        ...(placed && (kind.value === 'point' ? { at: from.value } : { statistic: kind.value, from: from.value })),
        ...(placed && { to: to.value }),
        [side.value]: limit.value,
      })),
  };
}
