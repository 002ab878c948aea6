// Tries an expression against the scheduler's own parser.
import { get, queryOf } from './api.js';
import { field } from './dialog.js';
import { afterTyping, draw, h } from './dom.js';
import { empty, table } from './parts.js';
import { absolute, ownZone, relative } from './time.js';

const EXAMPLES = ['*/15 * * * *', 'H 9 * * MON-FRI', '0 18 L * *', '30 2 * * SUN#1', '*/10 * * * * * *', '@every 90m'];

export function showPreview({ main, signal, query }) {
  let latest = 0;
  const oninput = afterTyping(load, signal);
  const input = (name, fallback, attributes) =>
    h('input', { name, value: query.get(name) ?? fallback, oninput, spellcheck: 'false', autocomplete: 'off', ...attributes });
  const expression = input('expression', EXAMPLES[1], { class: 'expression' });
  const timeZone = input('timeZone', ownZone, { list: 'zones' });
  const name = input('name', 'default/report');
  const result = h('div.card', { 'aria-live': 'polite' });
  const example = (text) => h('button.quiet.mono', {
    type: 'button',
    onclick() {
      expression.value = text;
      load();
    },
  }, text);

  main.append(h('h1', 'Try a schedule'), h('div.preview',
    h('div.card.padded.stack',
      field('Expression', expression, 'Minute, hour, day, month and weekday; or seven fields, with seconds first and the year last.'),
      h('div.row', EXAMPLES.map(example)),
      field('Time zone', [timeZone, h('datalist', { id: 'zones' }, Intl.supportedValuesOf('timeZone').map((value) => h('option', { value })))]),
      field('JobConfig', name, 'H takes its values from the namespace and name.')),
    result));
  expression.focus();
  load();

  async function load() {
    const mine = ++latest;
    const asked = { expression: expression.value, timeZone: timeZone.value, name: name.value };
    history.replaceState(null, '', `#/preview?${queryOf(asked)}`);
    const shown = await get('schedules/next', { ...asked, count: 10 }, signal)
      .then((reply) => slots(reply, asked.timeZone), (failure) => h('p.error.padded', failure.message));
    if (mine === latest) draw(result, shown);
  }
}

function slots({ description, next }, timeZone) {
  const zones = [...new Set([knownHere(timeZone), 'UTC'])];
  const weekday = (time) => new Date(time).toLocaleDateString('en', { weekday: 'short', timeZone: zones[0] });
  return [
    h('header', h('h2', description)),
    next.length
      ? table('table', ['Day', ...zones, 'From now'], next.map((time) =>
        h('tr', h('td.muted', weekday(time)), zones.map((each) => h('td.nowrap', absolute(time, each))), h('td.muted', { 'aria-live': 'off' }, relative(time)))))
      : empty('No slot ahead', 'This expression is valid, but names no time to come.'),
  ];
}

/** The server knows some spellings, such as UTC+08:00, that a browser does not. */
function knownHere(timeZone) {
  try {
    const spelt = timeZone.replace(/^(UTC|GMT)(?=[+-])/, '');
    absolute(0, spelt);
    return spelt;
  } catch {
    return 'UTC';
  }
}
