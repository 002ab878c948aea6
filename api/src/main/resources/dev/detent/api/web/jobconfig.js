// One JobConfig: how it stands, its timeline, its Jobs and its manifest.
import { backfill, kill, pause, resume } from './actions.js';
import { get, path, request } from './api.js';
import { draw, h } from './dom.js';
import { live } from './live.js';
import { badge, badges, empty, expressions, facts, isFinished, jobLink, labels, link, scheduleWords, strip, table } from './parts.js';
import { run } from './run.js';
import { absolute, took, when } from './time.js';
import { timeline } from './timeline.js';

const TABS = { timeline: 'Timeline', jobs: 'Jobs', manifest: 'Manifest' };

export function showJobConfig({ main, signal }, { namespace, name }, asked) {
  const route = path(namespace, 'jobconfigs', name);
  let tab = Object.hasOwn(TABS, asked) ? asked : 'timeline';

  async function content(detail) {
    if (tab === 'jobs') return jobs(detail);
    if (tab === 'manifest') {
      const yaml = await request(route, { output: 'yaml' }, { signal });
      return h('pre.card', { tabindex: 0 }, await yaml.text());
    }
    return timeline(detail, (await get(`${route}/events`, { limit: 5000 }, signal)).items);
  }

  function tabLink([id, label]) {
    const href = link(namespace, name, id);
    const onclick = (event) => {
      if (event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      history.replaceState(null, '', href);
      tab = id;
      load().catch(refresh);
    };
    return h('a', { href, onclick, 'aria-current': id === tab && 'page' }, label);
  }

  async function load() {
    try {
      const shown = tab;
      const detail = await get(route, {}, signal);
      const body = await content(detail);
      if (shown !== tab || signal.aborted) return;
      draw(main, heading(detail), banners(detail.status), summary(detail.status),
        h('nav.tabs', { 'data-key': 'tabs', 'aria-label': 'Views' }, Object.entries(TABS).map(tabLink)),
        h('div.stack', { 'data-key': tab }, body));
    } catch (failure) {
      if (![400, 404].includes(failure.status)) throw failure;
      draw(main, h('div.card', empty('Not found', failure.message)));
    }
  }

  const refresh = live({ namespace, name }, load, signal);
}

function heading({ status, manifest }) {
  const busy = status.active + status.queued > 0;
  return h('div.row',
    h('div.grow',
      h('p.crumbs', h('a', { href: '#/' }, 'JobConfigs'), ' / ', h('a', { href: `#/?search=${status.namespace}/` }, status.namespace)),
      h('div.row', h('h1', status.name), h('span', badges(status)), labels(status.labels))),
    h('button.danger', { disabled: !busy, onclick: () => kill(status) }, 'Kill all'),
    h('button', { disabled: !status.schedule, onclick: () => backfill(status) }, 'Backfill'),
    h('button', { disabled: !status.schedule && !status.paused, onclick: () => (status.paused ? resume : pause)(status) },
      status.paused ? 'Resume' : 'Pause'),
    h('button.primary', { onclick: () => run(status, manifest.spec.options ?? []) }, 'Run'));
}

function banners(status) {
  return Object.entries(status.conditions ?? {})
    .filter(([condition]) => condition !== 'Running')
    .map(([condition, why]) =>
      h('p.banner', { 'data-key': condition, class: condition },
        h('strong', condition === 'Paused' && status.paused ? `Paused since ${absolute(status.paused.since)}` : condition),
        why,
        condition === 'Failing' && h('a', { href: jobLink(status, status.recent.at(-1).job) }, 'See its output')));
}

function summary(status) {
  return facts([
    ['Schedule', [scheduleWords(status), h('small.mono', expressions(status))]],
    ['Next slot', when(status.nextSlot, 'None')],
    ['Last success', when(status.lastSuccessAt, 'Never')],
    ['Concurrency', [status.concurrencyPolicy, h('small', `${status.active} active, ${status.queued} queued`)]],
    ['Recent results', strip(status)],
  ]);
}

function jobs({ status, jobs = [] }) {
  const row = (job) => h('tr', { 'data-key': job.name },
    h('td.nowrap', h('a', { href: jobLink(status, job.name), 'data-row': true }, job.name), h('small', job.trigger)),
    h('td.why', badge(job.phase), h('small', job.message ?? job.reason)),
    h('td.nowrap', absolute(job.slot)),
    h('td.nowrap', took(job.startedAt, job.finishedAt)),
    h('td', job.progress?.attempts ?? 0),
    h('td', !isFinished(job.phase) && h('button.quiet.danger', { onclick: () => kill(status, job.name), 'aria-label': `Kill ${job.name}` }, 'Kill')));
  return h('div.card', jobs.length
    ? table('table', ['Job', 'Phase', 'Slot', 'Duration', 'Tasks', ''], jobs.toReversed().map(row))
    : empty('No Jobs', 'Jobs are here while they run, and for as long as the history limits keep them.'));
}
