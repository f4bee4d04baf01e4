import { element } from './dom.js';

/** The entries of a list of figures, from [name, value, meaning]. A row that is false is left out. */
export function figureEntries(rows) {
  return rows.filter(Boolean).map(([name, value, meaning]) =>
    element('div', {}, element('dt', {}, name), element('dd.figure', {}, value, element('small', {}, meaning))));
}
