// All streams at a glance.
import { aside, pagePath, poll, request } from './api.js';
import { badge, element, fill, heading, keyed } from './dom.js';
import { EXACT, takesExact } from './exact.js';
import { age, plural } from './format.js';
import { isUnknown, outline, outOfTouch, stateBadge, whyUnknown } from './probe-state.js';
import { isSurface } from './surface.js';
import { thumbnail } from './thumbnail.js';

export function overview(main, signal) {
  const grid = element('div.streams');
  const cards = keyed(grid, card);
  const empty = element('div.card.stack.empty', { hidden: '' },
    element('h2', {}, 'No streams yet'),
    element('p.muted', {}, 'A stream is one body and its physics. Define one, then drop a measurement on it.'),
    element('a.button.primary', { href: '#/new' }, 'Define a stream'),
    element('p.muted', {}, 'For simulated streams, start ', element('code', {}, 'farside up --demo'), '.'));
  main.append(
    heading('Streams'),
    element('p.lead', {}, 'Farside recovers a field that you cannot measure from noisy sensors that see only its '
      + 'blurred trace, and says how sure it is. Each picture is a recovered field. Open one to see what was measured.'),
    empty,
    grid);

  let known = [];

  function describe(streams, now) {
    const views = cards(streams.map(({ name }) => name));
    views.forEach((view, index) => view.describe(streams[index], now));
    return views;
  }

  const draw = aside(async (views, streams) => {
    for (const [index, view] of views.entries()) {
      if (!signal.aborted) {
        await view.picture(streams[index]);
      }
    }
  });

  poll(signal, async () => {
    const { streams, now } = await request('/page/streams');
    known = streams;
    empty.hidden = streams.length > 0;
    draw(describe(streams, now), streams);
  }, () => describe(known.map(outOfTouch)));
}

async function sketchOf(result) {
  if (!isSurface(result)) {
    return request(`${pagePath(result.stream, result.id)}/thumbnail`);
  }
  const { time, value } = await request(`${result.links.history}?limit=500`);
  return { coordinates: [time], values: value };
}

function card(name) {
  const picture = element('div.thumbnail');
  const about = element('small');
  const when = element('small');
  const badges = element('div.row');
  const reasons = element('div.stack.reasons');
  const node = element('a.card.stack', { href: `#/streams/${encodeURIComponent(name)}` },
    picture, element('div', {}, element('h2', {}, name), about), badges, reasons, when);
  let drawn;

  return {
    node,
    describe({ problem, purpose, simulated, probes, latest, solved }, now) {
      outline(node, probes);
      fill(about, purpose);
      fill(when, latest && `Last result ${age(latest.stored, now)}`);
      fill(badges,
        badge('', problem),
        simulated && badge('', 'simulated'),
        takesExact(solved) && badge('', EXACT),
        latest?.failure && badge('bad', 'Last frame failed'),
        latest?.warnings?.length > 0 && badge('warn', plural(latest.warnings.length, 'warning')),
        probes.map((probe) => stateBadge(probe, `: ${probe.name}${probe.acknowledged ? ' (acknowledged)' : ''}`)));
      fill(reasons, [...new Set(probes.filter(isUnknown).map(whyUnknown))].map((reason) => element('small', {}, reason)));
    },
    async picture({ latest }) {
      if (!latest || latest.failure) {
        fill(picture, latest ? 'No field for the last frame' : 'No result yet');
        drawn = null;
      } else if (drawn !== latest.id + latest.stored) {
        const drawing = await sketchOf(latest).catch((error) => fill(picture, error.message));
        if (drawing) {
          picture.replaceChildren(thumbnail(drawing));
          drawn = latest.id + latest.stored;
        }
      }
    },
  };
}
