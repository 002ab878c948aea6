// The list of JobConfigs. The server searches and pages, so its size does not matter here.
import { get, queryOf } from './api.js';
import { afterTyping, draw, h } from './dom.js';
import { live, oneAtATime, showTrouble } from './live.js';
import { badges, empty, expressions, link, scheduleWords, strip, table } from './parts.js';
import { relative, when } from './time.js';

const PAGE_SIZE = 50;
const TILES = [
  ['', 'JobConfigs', 'jobConfigs'],
  ['Failing', 'Failing', 'failing'],
  ['Late', 'Late', 'late'],
  ['Running', 'Running', 'running'],
  ['Paused', 'Paused', 'paused'],
];

export function showList({ main, signal, query }) {
  let condition = query.get('condition') ?? '';
  let tokens = [];
  let counts = {};
  let latest = 0;

  const oninput = afterTyping(() => turnTo([]), signal);
  const search = h('input.grow', { type: 'search', 'aria-label': 'Search', placeholder: 'Search by namespace or name', value: query.get('search'), oninput });
  const selector = h('input', { 'aria-label': 'Label selector', placeholder: 'Labels, as in team=data', size: 30, spellcheck: 'false', value: query.get('labelSelector'), oninput });
  const tiles = h('div.tiles', { role: 'group', 'aria-label': 'Filter by condition' });
  const results = h('div.card', h('p.empty', 'Loading…'));
  const pager = h('div.row');
  main.append(tiles, h('div.row.filters', search, selector), results, pager);

  const filter = () => ({ search: search.value, labelSelector: selector.value, condition });

  function turnTo(pages) {
    tokens = pages;
    history.replaceState(null, '', `#/?${queryOf(filter())}`);
    drawTiles();
    loadPage().catch((failure) => signal.aborted || showTrouble(failure));
  }

  function drawTiles() {
    draw(tiles, TILES.map(([value, label, counted]) =>
      h('button.tile', {
        type: 'button',
        class: `${value} ${value && counts[counted] ? 'some' : ''}`,
        'aria-pressed': String(value === condition),
        onclick() {
          condition = value === condition ? '' : value;
          turnTo([]);
        },
      }, label, h('strong', counts[counted]?.toLocaleString('en') ?? '–'))));
  }

  async function loadPage() {
    const mine = ++latest;
    const page = await get('jobconfigs', { ...filter(), limit: PAGE_SIZE, continue: tokens.at(-1) }, signal)
      .catch((failure) => (failure.status === 400 ? { items: [], refusal: failure.message } : Promise.reject(failure)));
    if (mine !== latest) return;
    draw(results, page.items.length
      ? table('table.jobconfigs', ['Name', 'Status', 'Schedule', 'Next slot', 'Recent results'], page.items.map(row))
      : nothing(page.refusal, tokens.length || Object.values(filter()).some(Boolean)));
    draw(pager,
      h('small.grow', h('kbd', '/'), ' search · ', h('kbd', 'j'), ' ', h('kbd', 'k'), ' move · ', h('kbd', 'Enter'), ' open'),
      (tokens.length > 0 || page.continue) && [
        h('span.muted', `Page ${tokens.length + 1}`),
        h('button', { disabled: !tokens.length, onclick: () => turnTo(tokens.slice(0, -1)) }, 'Previous'),
        h('button', { disabled: !page.continue, onclick: () => turnTo([...tokens, page.continue]) }, 'Next'),
      ]);
  }

  // The counts can take seconds in a large installation, and the list does not wait for them.
  const loadCounts = oneAtATime(async () => {
    counts = await get('overview', {}, signal).catch(() => ({}));
    drawTiles();
  }, signal);

  drawTiles();
  live({}, () => {
    loadCounts();
    return loadPage();
  }, signal);
}

function row(status) {
  const { namespace, name, conditions = {} } = status;
  const alarm = ['Failing', 'Late'].find((condition) => condition in conditions);
  const why = Object.values(conditions)[0];
  const last = status.recent?.at(-1);
  return h('tr', { 'data-key': `${namespace}/${name}`, class: alarm && `alarm ${alarm}` },
    h('td', h('a.name', { href: link(namespace, name), 'data-row': true }, name), h('small', namespace)),
    h('td', badges(status), h('small.clamp', { title: why }, why ?? (last ? relative(last.at) : 'no Job yet'))),
    h('td', h('div.clamp', { title: status.description }, scheduleWords(status)), h('small.mono.clip', expressions(status))),
    h('td', when(status.nextSlot)),
    h('td', strip(status)));
}

function nothing(refusal, filtered) {
  if (refusal) return empty('That is not a filter', refusal);
  return filtered
    ? empty('Nothing matches', 'No JobConfig passes these filters.')
    : empty('No JobConfigs yet', 'Add one with ', h('code', 'detent apply -f FILE'), '. CronJob and Furiko manifests work as they are.');
}
