export function number(value, digits = 3) {
  if (!Number.isFinite(value)) {
    return '–';
  }
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const text = size === 0 || (size >= 1e-4 && size < 1e7) ? String(rounded) : rounded.toExponential();
  return text.replace('+', '').replaceAll('-', '−');
}

/** With enough digits to tell values that are `step` apart. */
export function precise(value, step) {
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(step)) + 1;
  return number(value, Number.isFinite(digits) ? Math.min(12, Math.max(1, digits)) : 4);
}

export const withUnit = (text, unit) => (unit ? `${text} ${unit}` : text);
export const titled = (title, unit) => (unit ? `${title} (${unit})` : title);
export const percent = (share) => `${number(100 * share, 2)} %`;
export const plural = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

/** Both to the second digit of the standard deviation. */
export function estimate(value, sd, unit) {
  const decimals = 1 - Math.floor(Math.log10(sd));
  const both = decimals >= 0 && decimals <= 6
    ? [value, sd].map((part) => part.toFixed(decimals).replace('-', '−'))
    : [precise(value, sd / 10), number(sd, 2)];
  return withUnit(both.join(' ± '), unit);
}

/** The unit that suits a length in metres, and the factor to it. */
export function lengthUnit(size) {
  const [, factor, unit] = [[1e-3, 1e6, 'µm'], [1, 1e3, 'mm'], [5e3, 1, 'm']].find(([below]) => size < below)
    ?? [0, 1e-3, 'km'];
  return { factor, unit };
}

export function length(metres) {
  const { factor, unit } = lengthUnit(metres);
  return Number.isFinite(metres) ? `${number(metres * factor)} ${unit}` : '–';
}

const timeUnit = (seconds) => [[86_400, 'd'], [3600, 'h'], [60, 'min']].find(([least]) => seconds >= least) ?? [1, 's'];

export function duration(seconds) {
  const [size, unit] = timeUnit(seconds);
  return Number.isFinite(seconds) ? `${number(seconds / size, 2)} ${unit}` : '–';
}

/** Without `now`, as while Farside is away, it gives the time itself, which does not go out of date. */
export function age(time, now) {
  if (!now) {
    return `on ${moment(time)}`;
  }
  const seconds = Math.max(0, (Date.parse(now) - Date.parse(time)) / 1000);
  const [size, unit] = timeUnit(seconds);
  return Number.isNaN(seconds) ? '' : `${Math.floor(seconds / size)} ${unit} ago`;
}

/** A log without dates counts its seconds from about zero, and its axis then needs a title. */
export const timeTitle = ([seconds]) => (seconds < Date.UTC(1971) / 1000 ? 'time (s)' : undefined);

/** A probe's time is a date, or else the seconds of a log without dates. */
export const inSeconds = (time) => (String(time).includes('T') ? Date.parse(time) / 1000 : Number(time));
export const instant = (time) => (timeTitle([inSeconds(time)]) ? `${number(inSeconds(time), 6)} s` : moment(1000 * inSeconds(time)));

export function moment(time) {
  return time ? new Date(time).toLocaleString([], { dateStyle: 'medium', timeStyle: 'medium' }) : 'Unknown time';
}
