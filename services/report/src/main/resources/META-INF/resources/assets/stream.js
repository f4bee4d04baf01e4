// One stream: its newest result, or the one that was chosen.
import { alertHistory } from './alert-history.js';
import { alerts } from './alerts.js';
import { aside, orNull, pagePath, poll, request, streamPath } from './api.js';
import { budget } from './budget.js';
import { badge, element, fill, heading, notice } from './dom.js';
import { exactNotice } from './exact.js';
import { explanation } from './explanation.js';
import { fields } from './fields.js';
import { age, moment } from './format.js';
import { outOfTouch } from './probe-state.js';
import { probes } from './probes.js';
import { results } from './results.js';
import { sensors } from './sensors.js';
import { isSurface, loadSurface, surface } from './surface.js';
import { toolbar } from './toolbar.js';
import { upload } from './upload.js';

/** `chosen` is the id of the result to show, or undefined to follow the newest. */
export function streamPage(main, signal, name, chosen) {
  const why = explanation();
  const answer = fields(why.slice);
  const course = surface();
  const sources = budget();
  const virtual = probes(name);
  const raised = alerts(name);
  const changes = alertHistory(name);
  const real = sensors(name);
  const showSensors = aside(real.show);
  const past = results(name, choose);
  const files = upload(name, choose);
  const tools = toolbar({ step, follow: () => choose(undefined) });
  const badges = element('span.row');
  const when = element('p.muted');
  const notices = element('div.stack', { role: 'status' });
  // Until a result has loaded, their sliders would move nothing.
  [answer, course, why].forEach(({ node }) => Object.assign(node, { hidden: true }));
  const trouble = element('div.stack.trouble', { hidden: '' }, raised.node, real.notices);
  const content = element('div.stack', { hidden: '' },
    answer.node, course.node, sources.node, virtual.node, changes.node, real.node, why.node,
    element('section.grid', {}, past.node, files.node));
  main.append(
    element('div.row.apart', {}, element('div', {}, element('div.row', {}, heading(name), badges), when), tools.node),
    tools.problem, trouble, notices, content);
  signal.addEventListener('abort', () => [why, answer, course, virtual].forEach((part) => part.close()));

  let stream;
  let seen;
  let shown;
  let latestTurn = 0;

  function choose(id) {
    chosen = id;
    history.replaceState(null, '', `#/streams/${[name, id].filter(Boolean).map(encodeURIComponent).join('/')}`);
    scrollTo({ top: 0 });
    showResult().catch(sayFailed);
  }

  function step(older) {
    if (chosen !== undefined || older > 0) {
      past.neighbour(older).then((id) => (id !== undefined || older < 0) && choose(id), sayFailed);
    }
  }

  function sayFailed(error) {
    shown = undefined;
    fill(notices, notice('bad', 'The result could not be loaded.', error.message));
  }

  async function showResult() {
    const turn = ++latestTurn;
    let result = stream.latest;
    if (chosen !== undefined) {
      result = shown?.id === chosen
        ? shown
        : await request(`${streamPath(name)}/results/${encodeURIComponent(chosen)}`).catch(orNull);
    }
    const isNew = !result || result.id !== shown?.id || result.stored !== shown.stored;
    const views = isNew && result?.status === 'solved' ? await viewsOf(result).catch(orNull) : null;
    if (turn !== latestTurn || signal.aborted) {
      return;
    }
    tools.show(result, chosen === undefined);
    fill(when, dated(result, stream.now));
    if (isNew) {
      shown = result;
      past.mark(result?.id);
      fill(notices, result ? remarks(result, stream.resultUnit) : absence(stream, chosen));
      sources.show(result, stream.resultUnit);
      course.node.hidden = !views?.history;
      answer.node.hidden = !views?.field;
      why.node.hidden = !views?.snapshots?.length;
      if (views?.history) {
        course.show({ stream, result, views });
      } else if (views) {
        answer.show({ stream, result, views });
        if (!why.node.hidden) {
          await why.show({ stream, result, views });
        }
      }
    }
  }

  function showStates(known) {
    raised.show(known);
    virtual.show(known);
  }

  function lose(failure) {
    if (stream) {
      showStates(outOfTouch(stream));
      real.lose(failure);
      fill(when, dated(shown));
    }
  }

  poll(signal, async () => {
    const found = await request(pagePath(name)).catch(orNull);
    [trouble, content].forEach((part) => Object.assign(part, { hidden: !found }));
    if (!found) {
      [seen, shown] = [];
      tools.show(null, true);
      fill(notices, notice('warn', 'No such stream.', 'It may have been deleted.'));
      return;
    }
    stream = { ...found.streams[0], now: found.now };
    fill(badges, badge('', stream.problem), stream.simulated && badge('', 'simulated'));
    showStates(stream);
    showSensors(stream);
    await Promise.all([showResult(), changes.show(stream)]);
    const redefined = stream.revision !== seen?.revision;
    if (!signal.aborted && (redefined || stream.latest?.id !== seen.latest?.id)) {
      await Promise.all([past.refresh(chosen !== undefined), virtual.plot(stream), redefined && files.refresh()]);
      seen = stream;
    }
  }, lose);
}

const dated = (result, now) => result && `${moment(result.time)} · solved ${age(result.stored, now)}`;
const viewsOf = (result) => (isSurface(result) ? loadSurface(result) : request(pagePath(result.stream, result.id)));

function remarks(result, unit) {
  const { failure, warnings = [] } = result;
  return [
    failure && notice('bad', `This frame failed in ${failure.service}.`, failure.cause),
    ...warnings.map(({ message }) => notice('warn', 'Warning.', message)),
    exactNotice(result, unit),
  ];
}

function absence({ live }, chosen) {
  if (chosen !== undefined) {
    return notice('', 'Waiting for this result.', 'It appears when it is solved, unless it is no longer kept.');
  }
  return notice('', 'No result yet.', live ? 'One comes when the first window of readings closes.' : 'Drop a file below.');
}
