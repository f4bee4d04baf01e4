// The part of the form that defines probes.
import { element } from './dom.js';

const KINDS = { point: 'A point', mean: 'The mean', min: 'The minimum', max: 'The maximum' };

export function probeRows() {
  const rows = new Set();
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
      Object.values(row).map((control, index) => element('label.field', {}, element('span', {}, titles[index]), control)));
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
    /** Without the rows that were left empty. */
    definitions: () => [...rows]
      .filter(({ name, from, limit }) => name.value || from.value || limit.value)
      .map(({ name, kind, from, to, side, limit }) => ({
        name: name.value,
        ...(kind.value === 'point' ? { at: from.value } : { statistic: kind.value, from: from.value }),
        to: to.value,
        [side.value]: limit.value,
      })),
  };
}
