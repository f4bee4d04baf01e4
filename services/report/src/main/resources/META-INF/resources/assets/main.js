// Shows the view that the address names.
import { definePage } from './define.js';
import { overview } from './overview.js';
import { streamPage } from './stream.js';

const main = document.querySelector('main');
let leaving = new AbortController();

function route() {
  leaving.abort();
  leaving = new AbortController();
  main.replaceChildren();
  const [, kind, name, id] = parts(location.hash);
  if (kind === 'streams' && name) {
    streamPage(main, leaving.signal, name, id || undefined);
  } else if (kind === 'new') {
    definePage(main, leaving.signal);
  } else {
    overview(main, leaving.signal);
  }
  const title = main.querySelector('h1');
  document.title = `${title.textContent} · Farside`;
  title.focus();
}

function parts(hash) {
  try {
    return hash.split('/').map(decodeURIComponent);
  } catch {
    return [];
  }
}

addEventListener('hashchange', route);
// A file that misses its place would otherwise replace the page.
for (const type of ['dragover', 'drop']) {
  addEventListener(type, (event) => event.dataTransfer.types.includes('Files') && event.preventDefault());
}
route();
