// A stream's past results, newest first, with the cause of each failure.
import { request, streamPath } from './api.js';
import { badge, element, fill, keyed, table } from './dom.js';
import { duration, length, moment, plural } from './format.js';
import { isUnknown } from './probe-state.js';
import { isSurface } from './surface.js';

const PAGE = 30;

export function results(name, choose) {
  const body = element('tbody');
  const more = element('button', { type: 'button', click: () => extend().catch(() => fill(more, 'Try again')) });
  const node = element('div.card.stack.wide.results', {},
    element('h2', {}, 'Results'),
    table(['Time', 'Frame', 'Resolution', 'Outcome'], body),
    element('div', {}, more));
  let items = [];
  let next = null;
  let current;
  const rows = keyed(body, (id) => ({ node: row(items.find((item) => item.id === id), choose) }));

  function draw() {
    node.hidden = items.length === 0;
    more.hidden = next === null;
    fill(more, 'Show older results');
    rows(items.map(({ id }) => id)).forEach((view, index) =>
      view.node.setAttribute('aria-current', items[index].id === current));
  }

  async function extend() {
    const asked = next;
    const page = asked && await request(asked);
    if (page && asked === next) {
      ({ next } = page);
      items = [...items, ...page.items];
      draw();
    }
  }

  draw();
  return {
    node,
    /** With `keep`, the older rows that are listed stay, if the new ones reach back to them. */
    async refresh(keep) {
      const page = await request(`${streamPath(name)}/results?limit=${PAGE}`);
      const known = keep ? page.items.findIndex(({ id }) => id === items[0]?.id) : -1;
      if (known >= 0) {
        items = [...page.items.slice(0, known), ...items];
      } else if (!keep || items.length === 0) {
        ({ items, next } = page);
      }
      draw();
    },
    mark(id) {
      current = id;
      draw();
    },
    /** The id that is so many results older than the marked one. */
    async neighbour(older) {
      const place = () => items.findIndex(({ id }) => id === current);
      while (next !== null && (place() < 0 || place() + older >= items.length)) {
        await extend();
      }
      return items[place() + older]?.id;
    },
  };
}

function row(result, choose) {
  const { id, time, failure, warnings = [], probes = [] } = result;
  const outcome = failure
    ? [badge('bad', 'Failed'), ' ', failure.cause]
    : ['Solved ', warnings.length > 0 && badge('warn', plural(warnings.length, 'warning')), ' ',
      probes.some(isUnknown) && badge('warn', 'Unknown')];
  return element('tr', {},
    element('td', {}, element('button', { type: 'button', click: () => choose(id) }, moment(time))),
    element('td', {}, id),
    element('td', {}, (isSurface(result) ? duration : length)(result.resolution)),
    element('td', {}, outcome, ' ', probes.some(({ alert }) => alert) && badge('bad', 'Alert')));
}
