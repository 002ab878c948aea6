// One Job: its attempts, and the output of the chosen one.
import { kill } from './actions.js';
import { get, path } from './api.js';
import { draw, h } from './dom.js';
import { live } from './live.js';
import { logPanel } from './log.js';
import { badge, empty, facts, isFinished, labels, link, table } from './parts.js';
import { took, when } from './time.js';

export function showJob({ main, signal }, config, name) {
  const route = path(config.namespace, 'jobs', name);
  const top = h('div.stack');
  const log = logPanel(`${route}/logs`, config, signal);
  let chosen;
  let job;
  main.append(top, log.element);

  function show() {
    const tasks = job.tasks ?? [];
    const weight = (task) => 2 * task.attempt + (task.phase === 'Failed');
    const task = tasks.find((each) => each.name === chosen) ?? tasks.toSorted((a, b) => weight(b) - weight(a))[0];
    const choose = (other) => {
      chosen = other.name;
      show();
    };
    draw(top, heading(config, job),
      (job.message ?? job.reason) && h('p.banner', { 'data-key': 'why', class: job.phase }, h('strong', job.reason), job.message),
      summary(job),
      tasks.length > 0 && h('div.card', table('table', ['Task', 'Index', 'Attempt', 'Phase', 'Exit code', 'Duration', 'Reason'],
        tasks.map((each) => row(each, each === task, () => choose(each))))));
    log.show(task);
  }

  live(config, async () => {
    try {
      job = await get(route, { jobConfig: config.name }, signal);
      show();
    } catch (failure) {
      if (![400, 404].includes(failure.status)) throw failure;
      draw(top, h('div.card', empty('Not found', `${failure.message}. It may have left its JobConfig's history.`)));
    }
  }, signal);
}

function heading(config, job) {
  return h('div.row',
    h('div.grow',
      h('p.crumbs', h('a', { href: '#/' }, 'JobConfigs'), ` / ${config.namespace} / `, h('a', { href: link(config.namespace, config.name) }, config.name)),
      h('div.row', h('h1', job.name), badge(job.phase))),
    !isFinished(job.phase) && h('button.danger', { onclick: () => kill(config, job.name) }, 'Kill'));
}

function summary(job) {
  const { progress } = job;
  return facts([
    ['Trigger', job.trigger],
    ['Slot', when(job.slot)],
    ['Started', when(job.startedAt, 'Not yet')],
    ['Finished', when(job.finishedAt)],
    ['Duration', took(job.startedAt, job.finishedAt) ?? '–'],
    progress?.indexes > 1 && ['Indexes', [`${progress.succeeded} of ${progress.indexes} succeeded`, h('small', `${progress.failed} failed, ${progress.active} active`)]],
    job.options && ['Options', Object.entries(job.options).map(([name, value]) => h('div.mono', `${name}=${value}`))],
    job.labels && ['Labels', h('div.row', labels(job.labels))],
  ]);
}

function row(task, chosen, choose) {
  const onclick = (event) => {
    event.preventDefault();
    choose();
  };
  return h('tr', { 'data-key': task.name, class: chosen && 'chosen' },
    h('td.nowrap', h('a', { href: location.hash, onclick, 'data-row': true, 'aria-current': chosen && 'true' }, task.name)),
    h('td', task.index),
    h('td', task.attempt),
    h('td', badge(task.phase)),
    h('td', task.exitCode),
    h('td.nowrap', took(task.startedAt, task.endedAt)),
    h('td.why.muted', [task.reason, task.message].filter(Boolean).join(': ')));
}
