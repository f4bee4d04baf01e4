// Says when an uncertainty leaves out the doubt of constants.
import { notice } from './dom.js';
import { number, withUnit } from './format.js';

export const EXACT = 'constants taken as exact';

/** A result of release 0.1.0 has no list, and took all its constants as exact. */
export const takesExact = (result) => result?.uncertainty !== undefined && result.takenAsExact?.length !== 0;

/** For a caption beside a ± or a band. Only the notice names the constants. */
export const qualified = (text, result) => (takesExact(result) ? `${text} (${EXACT})` : text);

export function exactNotice(result, unit) {
  if (!takesExact(result)) {
    return null;
  }
  const typical = Number.isFinite(result.typicalUncertainty)
    ? `With typical doubts the uncertainty would be ${withUnit(number(result.typicalUncertainty, 2), unit)}, `
      + `not ${withUnit(number(result.uncertainty, 2), unit)}. `
    : 'The real error may be much larger than the bands show. ';
  return notice('', `Taken as exact: ${result.takenAsExact?.join(', ') ?? 'every constant'}.`,
    `${typical}To add doubts, put “doubt: typical” in the stream’s definition, or give a value its own, as in 9mm^2/s+-30%.`);
}
