// Steps through a stream's results, and downloads the one that is shown.
import { element, fill, notice } from './dom.js';
import { isSurface } from './surface.js';

const FORMATS = { csv: 'CSV', npy: 'NumPy', nc: 'NetCDF', tif: 'GeoTIFF', asc: 'ESRI grid', png: 'Picture' };

export function toolbar({ step, follow }) {
  const button = (text, click) => element('button', { type: 'button', click }, text);
  const newer = button('Newer ›', () => step(-1));
  const live = button('Live', follow);
  const format = element('select', { 'aria-label': 'Format' },
    Object.entries(FORMATS).map(([value, text]) => element('option', { value }, text)));
  const saving = element('div.row', {}, format, button('Download', download));
  const problem = element('div.stack', { role: 'alert' });
  const node = element('div.row.apart', { hidden: '' }, element('div.row', {}, button('‹ Older', () => step(1)), newer, live), saving);
  let shown;

  // Fetched first, because a plain link would save the refusal of a format that cannot hold this field.
  async function download() {
    const [path, name] = isSurface(shown)
      ? [`${shown.links.history}.csv`, `${shown.stream}-history.csv`]
      : [`${shown.links.self}/field.${format.value}`, `${shown.stream}-${shown.id}.${format.value}`];
    try {
      const response = await fetch(path);
      if (!response.ok) {
        throw new Error((await response.json()).detail);
      }
      const href = URL.createObjectURL(await response.blob());
      element('a', { href, download: name }).click();
      URL.revokeObjectURL(href);
      fill(problem);
    } catch (error) {
      fill(problem, notice('bad', 'Not downloaded.', error.message));
    }
  }

  return {
    node,
    problem,
    show(result, following) {
      shown = result;
      node.hidden = !result && following;
      saving.hidden = result?.status !== 'solved';
      format.hidden = isSurface(result);
      live.setAttribute('aria-pressed', following);
      newer.setAttribute('aria-disabled', following);
    },
  };
}
