// Why this answer: the iterates, the error to expect of each cut-off, and the data against its noise.
import { orNull, pagePath, request } from './api.js';
import { element, fill } from './dom.js';
import { number, plural, withUnit } from './format.js';
import { panel } from './panel.js';

export function explanation() {
  const [iterate, errors, spectrum] = [panel(), panel(), panel()];
  const slider = element('input', { type: 'range', min: 0, value: 1, 'aria-label': 'Iterate', input: () => load().catch(say) });
  const problem = element('small');
  iterate.node.append(element('div.row', {}, element('small', {}, 'Fewer steps'), slider, element('small', {}, 'Limit')), problem);
  const node = element('section.stack', {},
    element('h2', {}, 'Why this answer'),
    element('p.lead', {}, 'Each step of the iteration brings back finer detail, and more of the noise with it. '
      + 'Farside keeps detail up to the wavenumber n*, where the data sinks into the noise. '
      + 'The errors here are those of noise and lost detail alone.'),
    element('div.grid', {}, iterate.node, errors.node, spectrum.node));
  let shown;
  let loaded;
  let depth = 0.5;
  let latest = 0;

  function say(error) {
    fill(problem, error.message);
  }

  async function load() {
    const { stream, result, views } = shown;
    const snapshot = views.snapshots[slider.value];
    const title = snapshot ? `After ${plural(snapshot.steps, 'step')}` : 'The limit of the iteration';
    slider.setAttribute('aria-valuetext', title);
    const turn = ++latest;
    const drawing = await request(`${pagePath(stream.name, result.id)}/snapshots/${snapshot?.steps ?? 'limit'}`).catch(orNull);
    if (drawing && turn === latest) {
      const caption = snapshot
        ? `Estimated error ${withUnit(number(snapshot.estimatedError, 2), stream.resultUnit)}, `
          + `residual ${withUnit(number(snapshot.residual, 2), stream.dataUnit)}`
        : 'Of the smoothed data';
      loaded = { title, caption, drawing, unit: stream.resultUnit };
      iterate.field({ ...loaded, depth });
      fill(problem);
    }
  }

  return {
    node,
    show(next) {
      shown = next;
      const { stream, result, views } = next;
      const column = (name) => views.spectrum.map((band) => Number(band[name]));
      const common = {
        x: column('wavenumber'),
        xTitle: 'n (rad/m)',
        log: true,
        mark: { at: result.cutoff, name: `n* = ${number(result.cutoff)}` },
      };
      // Beyond n* the error grows without bound, and would flatten the part that matters.
      const error = column('estimatedError').map((value, _, [first]) => (value <= 10 * first ? value : null));
      errors.chart({
        ...common,
        title: 'Estimated error',
        unit: stream.resultUnit,
        caption: 'Of a sharp cut-off at each wavenumber',
        lines: [{ name: 'error', values: error }],
      });
      spectrum.chart({
        ...common,
        title: 'Spectrum',
        unit: stream.dataUnit,
        caption: 'The rms amplitude of the data’s modes',
        lines: [
          { name: 'data', values: column('data') },
          { name: 'noise floor', values: column('noise'), colour: 'second', dashed: true },
        ],
      });
      slider.max = views.snapshots.length;
      return load().catch(say);
    },
    slice(next) {
      depth = next;
      if (loaded) {
        iterate.field({ ...loaded, depth });
      }
    },
    close() {
      latest++;
      [iterate, errors, spectrum].forEach((view) => view.close());
    },
  };
}
