// Puts a probe's state into words. Only one that is known to keep its limit ever looks well.
import { badge } from './dom.js';
import { qualified } from './exact.js';
import { estimate, instant, number, precise, withUnit } from './format.js';

/** A reading that was stored before probes had states is unknown only if it failed. */
export const isUnknown = ({ state, error }) => state === 'unknown' || error !== undefined;
export const whyUnknown = ({ reason, error }) => reason ?? error;

/** What a page that has lost Farside can still say: an alert stands, and nothing is known to be well. */
export const outOfTouch = (stream) => ({
  ...stream,
  probes: stream.probes.map((probe) => ({ ...probe, state: 'unknown', since: undefined, reason: 'This page has lost touch with Farside.' })),
});

export function stateBadge(reading, suffix = '') {
  if (reading.alert) {
    return badge('bad', `${isUnknown(reading) ? 'Unknown, alert still raised' : 'Alert'}${suffix}`);
  }
  return isUnknown(reading) ? badge('warn', `Unknown${suffix}`) : reading.alert === false && badge('good', `OK${suffix}`);
}

/** Gives a card the border of the worst of these readings. */
export function outline(card, readings) {
  card.classList.toggle('alert', readings.some(({ alert }) => alert));
  card.classList.toggle('unknown', readings.some(isUnknown));
}

/** Its value and how it stands to its limit. */
export const finding = (reading, { resultUnit, solved }) =>
  `${estimate(reading.value, reading.sd, resultUnit)}, ${qualified(chance(reading, resultUnit), solved)}.`;

export function chance({ above, below, probability, sd, peak, peakTime }, unit) {
  // A normal tail is not to be trusted further out.
  const odds = probability > 0.99 ? 'over 99' : probability < 0.01 ? 'under 1' : Math.round(100 * probability);
  const worst = peak === undefined ? '' : `peak ${withUnit(precise(peak, sd / 10), unit)}${peakTime ? ` at ${instant(peakTime)}` : ''}, `;
  return `${worst}${odds} % likely ${above === undefined ? 'below' : 'above'} ${withUnit(number(above ?? below, 9), unit)}`;
}
