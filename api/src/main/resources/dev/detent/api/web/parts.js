// Pieces that more than one view shows.
import { h } from './dom.js';
import { absolute } from './time.js';

export const link = (namespace, name, ...rest) =>
  `#/${['jobconfigs', namespace, name, ...rest].map(encodeURIComponent).join('/')}`;

export const jobLink = (status, job) => link(status.namespace, status.name, 'jobs', job);

export const isFinished = (phase) => ['Succeeded', 'Failed', 'Killed'].includes(phase);

/** RetryBackoff as "Retry backoff". */
export const words = (name) => name.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

export const badge = (name) => h('span.badge', { class: name }, words(name));

export const count = (n, noun) => `${n.toLocaleString('en')} ${noun}${n === 1 ? '' : 's'}`;

export const table = (selector, headings, rows) =>
  h(selector, h('thead', h('tr', headings.map((text) => h('th', { scope: 'col' }, text)))), h('tbody', rows));

export const facts = (pairs) =>
  h('dl.facts.card.padded', { 'data-key': 'facts' }, pairs.filter(Boolean).map(([name, value]) => h('div', h('dt', name), h('dd', value))));

export const empty = (title, ...text) => h('div.empty', h('h2', title), h('p', text));

export const labels = (map = {}) => Object.entries(map).map(([name, value]) => h('span.label', `${name}=${value}`));

/** A JobConfig's conditions, worst first; or else how it stands. */
export function badges(status) {
  const conditions = Object.keys(status.conditions ?? {});
  if (conditions.length) return conditions.map(badge);
  const last = status.recent?.at(-1)?.result;
  return badge(last ?? (status.nextSlot ? 'Scheduled' : 'Idle'));
}

export function expressions({ schedule }) {
  return schedule && schedule.expressions.join(', ');
}

export const scheduleWords = (status) => status.description ?? 'On request';

/** The last ten results, newest on the right. */
export function strip(status) {
  const recent = status.recent ?? [];
  const failed = recent.filter(({ result }) => result === 'Failed').length;
  return h('div.strip', { role: 'img', 'aria-label': `${count(recent.length, 'recent result')}, ${failed} failed` },
    Array.from({ length: 10 - recent.length }, () => h('span')),
    recent.map(({ job, result, at }) =>
      h('a', { class: result, href: jobLink(status, job), tabindex: -1, title: `${job}: ${result}, ${absolute(at)}` })));
}
