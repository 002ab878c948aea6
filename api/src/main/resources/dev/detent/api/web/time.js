import { h } from './dom.js';

const ZONE = 'detent.utc';
const UNITS = [['d', 86400], ['h', 3600], ['m', 60], ['s', 1]];

export const ownZone = Intl.DateTimeFormat().resolvedOptions().timeZone;

export const zone = () => (localStorage.getItem(ZONE) ? 'UTC' : ownZone);

export function switchZone() {
  if (localStorage.getItem(ZONE)) localStorage.removeItem(ZONE);
  else localStorage.setItem(ZONE, 'yes');
}

const formats = new Map();

/** As 2027-01-31 09:00:00, which is how Swedish writes it. */
export function absolute(time, timeZone = zone()) {
  if (!formats.has(timeZone)) {
    formats.set(timeZone, new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short', timeStyle: 'medium' }));
  }
  return formats.get(timeZone).format(new Date(time));
}

/** What a datetime-local field holds, read in the zone that the page shows. */
export const timeOf = (input) =>
  input.value ? new Date(input.value + (zone() === 'UTC' ? 'Z' : '')).toISOString() : undefined;

export const between = (from, to) => new Date(to ?? Date.now()) - new Date(from);

/** In its two largest units. */
export function duration(millis) {
  if (millis < 1000) return `${Math.max(0, Math.round(millis))}ms`;
  const seconds = Math.floor(millis / 1000);
  const first = UNITS.findIndex(([, size]) => seconds >= size);
  const [[unit, size], [smaller, smallerSize] = []] = UNITS.slice(first);
  const rest = smaller ? Math.floor((seconds % size) / smallerSize) : 0;
  return `${Math.floor(seconds / size)}${unit}${rest ? ` ${rest}${smaller}` : ''}`;
}

function fromNow(time) {
  const past = between(time);
  if (Math.abs(past) < 1000) return 'now';
  return past > 0 ? `${duration(past)} ago` : `in ${duration(-past)}`;
}

const elapsed = (time) => duration(Math.max(1000, between(time)));

export const relative = (time) => h('time.relative.nowrap', { datetime: time, title: absolute(time) }, fromNow(time));

/** How long something took, or has taken so far. */
export const took = (from, to) =>
  from && (to ? duration(between(from, to)) : h('time.elapsed', { datetime: from }, elapsed(from)));

export const when = (time, otherwise = '–') =>
  time ? [relative(time), h('small.nowrap', absolute(time))] : h('span.muted', otherwise);

setInterval(() => {
  for (const [kind, words] of [['relative', fromNow], ['elapsed', elapsed]]) {
    for (const time of document.querySelectorAll(`time.${kind}`)) time.firstChild.data = words(time.dateTime);
  }
}, 1000);
