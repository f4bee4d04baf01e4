// Puts a probe's state into words. Only one that is known to keep its limit ever looks well.
import { badge } from './dom.js';
import { qualified } from './exact.js';
import { estimate, instant, number, withUnit } from './format.js';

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

export function chance(reading, unit) {
  const { above, below, probability } = reading;
  // A normal tail is not to be trusted further out.
  const odds = probability > 0.99 ? 'over 99' : probability < 0.01 ? 'under 1' : Math.round(100 * probability);
  const limit = `${above === undefined ? 'below' : 'above'} ${withUnit(number(above ?? below, 9), unit)}`;
  return [peakOf(reading, unit), `${odds} % likely ${limit}`].filter(Boolean).join(', ');
}

export function peakOf({ peak, peakSd, peakTime }, unit) {
  const size = peakSd === undefined ? withUnit(number(peak, 4), unit) : estimate(peak, peakSd, unit);
  return Number.isFinite(peak) && `peak ${size}${peakTime ? ` at ${instant(peakTime)}` : ''}`;
}
