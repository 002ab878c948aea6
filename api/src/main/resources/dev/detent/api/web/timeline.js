// Tells a JobConfig's events slot by slot: each was started, or skipped and why.
import { h } from './dom.js';
import { badge, count, empty, jobLink, table, words } from './parts.js';
import { absolute, between, duration, relative, took } from './time.js';

const BARS = 60;

const problems = (event) => event.problems.map(({ field, cause }) => (field ? `${field}: ${cause}` : cause)).join('; ');

const NOTES = {
  Accepted: (event) => [event.change, event.warnings && problems({ problems: event.warnings })],
  Rejected: (event) => ['Rejected', problems(event)],
  Paused: (event) => ['Paused', event.note],
  Resumed: () => ['Resumed'],
};

/** One entry for each Job, run of skipped slots or change, newest first. */
function entriesOf(events, jobs) {
  const byJob = new Map();
  const skips = events.filter(({ type }) => type === 'Skipped');
  const entries = skips.map((skip) => ({
    time: skip.first,
    slot: true,
    outcome: 'Skipped',
    why: `${skip.count > 1 ? `${count(skip.count, 'slot')}, up to ${absolute(skip.last)}: ` : ''}${skip.message ?? words(skip.reason)}`,
  }));
  for (const event of events) {
    if (event.type === 'Finished') {
      const { job, slot, trigger, startedAt, at, result, message, reason } = event;
      byJob.set(job, { job, time: slot, trigger, startedAt, finishedAt: at, outcome: result, why: message ?? reason });
    } else if (event.type in NOTES) {
      const [outcome, why] = NOTES[event.type](event);
      entries.push({ time: event.at, outcome, why });
    }
  }
  for (const { name, slot, trigger, startedAt, finishedAt, phase, message, reason } of jobs) {
    byJob.set(name, { job: name, time: slot, trigger, startedAt, finishedAt, outcome: phase, why: message ?? reason });
  }
  // A manual run's slot is cut to the second, which could put it before the change that it followed.
  const order = ({ time, trigger, startedAt }) => new Date((trigger === 'Manual' && startedAt) || time);
  return [...entries, ...byJob.values()].sort((a, b) => order(b) - order(a));
}

function chart(status, entries) {
  const bars = entries.filter(({ job, slot }) => job || slot).slice(0, BARS).reverse();
  const length = ({ startedAt, finishedAt }) => (startedAt ? between(startedAt, finishedAt) : 0);
  const longest = Math.max(1, ...bars.map(length));
  return bars.length > 1 && h('div.card.padded', { 'data-key': 'chart', 'aria-hidden': 'true' },
    h('div.row', h('small.grow', 'How long each Job took, oldest first'), h('small', `longest ${duration(longest)}`)),
    h('div.chart', bars.map((entry) => h(entry.job ? 'a' : 'span', {
      class: entry.outcome,
      href: entry.job && jobLink(status, entry.job),
      tabindex: entry.job && -1,
      title: `${absolute(entry.time)}: ${words(entry.outcome)}`,
      style: `height: ${(100 * length(entry)) / longest}%`,
    }))));
}

function row(status, { time, outcome, job, trigger, why, startedAt, finishedAt }) {
  return h('tr', { 'data-key': job ?? `${outcome} ${time}` },
    h('td.nowrap', absolute(time)),
    h('td', badge(outcome)),
    h('td.why',
      job && h('a.nowrap', { href: jobLink(status, job), 'data-row': true }, job),
      trigger && trigger !== 'Schedule' && [h('span.label', trigger), ' '],
      h('span.muted', why)),
    h('td.nowrap.muted', trigger === 'Schedule' && startedAt && took(time, startedAt)),
    h('td.nowrap', took(startedAt, finishedAt)));
}

export function timeline({ status, jobs = [] }, events) {
  const entries = entriesOf(events, jobs);
  const rows = entries.map((entry) => row(status, entry));
  if (status.nextSlot) rows.unshift(row(status, { time: status.nextSlot, outcome: 'Next', why: relative(status.nextSlot) }));
  return [
    chart(status, entries),
    h('div.card', { 'data-key': 'slots' }, rows.length
      ? table('table.timeline', ['Slot or time', 'Outcome', 'Job, and why', 'Start delay', 'Duration'], rows)
      : empty('Nothing yet', 'Each slot will be here, started or skipped.')),
  ];
}
