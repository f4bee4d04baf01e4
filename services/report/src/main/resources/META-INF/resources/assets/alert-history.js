// Each change of a probe's state, newest first.
import { acknowledgement } from './alerts.js';
import { request, streamPath } from './api.js';
import { badge, element, fill, table } from './dom.js';
import { EXACT, takesExact } from './exact.js';
import { estimate, instant } from './format.js';
import { isUnknown, peakOf, stateBadge } from './probe-state.js';

const PAGE = 30;

export function alertHistory(name) {
  const body = element('tbody');
  const exact = element('small');
  const more = element('button', { type: 'button', click: () => pages++ }, 'Show older changes');
  const node = element('section.card.stack.changes', { hidden: '', 'aria-label': 'History of alerts' },
    element('div.row', {}, element('h2', {}, 'History of alerts'), exact),
    table(['Time', 'Probe', 'State', 'Detail'], body),
    element('div', {}, more));
  let pages = 1;

  return {
    node,
    /** Reads all its pages anew, because an older change may have been acknowledged. */
    async show({ resultUnit, solved }) {
      const changes = [];
      let next = `${streamPath(name)}/probes/alerts?limit=${PAGE}`;
      for (let left = pages; next && left > 0; left--) {
        const page = await request(next);
        changes.push(...page.items);
        ({ next } = page);
      }
      fill(body, changes.map((change) => row(change, resultUnit)));
      fill(exact, takesExact(solved) && EXACT);
      node.hidden = changes.length === 0;
      more.hidden = !next;
    },
  };
}

function row(change, unit) {
  const { time, probe, value, sd, reason, acknowledged } = change;
  return element('tr', {},
    element('td', {}, instant(time)),
    element('td.words', {}, probe),
    // Green is kept for the present.
    element('td', {}, change.state === 'ok' ? badge('', 'OK') : stateBadge(change)),
    element('td.words', {}, isUnknown(change) ? reason : [estimate(value, sd, unit), peakOf(change, unit)].filter(Boolean).join(', '),
      acknowledged && element('small', {}, acknowledgement(acknowledged))));
}
