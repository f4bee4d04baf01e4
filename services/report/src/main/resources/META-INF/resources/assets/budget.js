// Where a result's uncertainty comes from, and what the data has shown of its constants.
import { element, fill } from './dom.js';
import { estimate, number, withUnit } from './format.js';

/** A share below this part of the largest adds under 0.2 % to the uncertainty, since they add as squares. */
const SLIGHT = 0.05;

export function budget() {
  const node = element('section.card.stack', { hidden: '', 'aria-label': 'Budget' });
  return {
    node,
    show(result, unit) {
      node.hidden = !result?.budget;
      if (result?.budget) {
        fill(node,
          element('div', {}, element('h2', {}, 'Where the doubt comes from'), element('p.muted', {}, result.advice)),
          element('div.budget', {},
            shares(result.fluxBudget ? 'Of the temperature' : 'Of the result', result.budget, unit),
            result.fluxBudget && shares('Of the heat flux', result.fluxBudget, 'W/m²'),
            refined(result.constants)));
      }
    },
  };
}

function shares(title, all, unit) {
  const max = all[0].uncertainty;
  const slight = all.filter(({ uncertainty }) => uncertainty < SLIGHT * max);
  return element('div', {},
    element('h3', {}, title),
    element('ul.shares', {}, all.filter((share) => !slight.includes(share)).map(({ source, uncertainty }) =>
      element('li', {},
        element('span', {}, source),
        element('meter', { max, value: uncertainty, 'aria-hidden': true }),
        element('span', {}, withUnit(number(uncertainty, 2), unit))))),
    slight.length > 0 && element('small', {}, `Too small to matter: ${slight.map(({ source }) => source).join(', ')}`));
}

function refined(constants) {
  const known = constants.filter((constant) => constant.refined || constant.confoundedWith);
  return known.length > 0 && element('div', {},
    element('h3', {}, 'Refined by the data, in SI units'),
    element('ul', {}, known.map(({ name, value, sd, confoundedWith }) =>
      element('li', {}, `${name} ${estimate(value, sd)}`,
        confoundedWith && element('small', {}, ` cannot be told apart from ${confoundedWith.join(', ')}`)))));
}
