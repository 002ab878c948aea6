// Shows one task's output as it is written.
import { get, path, pieces, request } from './api.js';
import { draw, h } from './dom.js';

// What a browser lays out without a pause.
const TAIL_LINES = 2000;
const MAX_CHARACTERS = 500_000;

const TERMINAL_CODES = /\u001b\[[0-9;?]*[A-Za-z]/g;

export function logPanel(route, config, signal) {
  const title = h('h2.grow');
  const note = h('small', { role: 'status' });
  const containers = h('select', { 'aria-label': 'Container', hidden: true, onchange: () => read() });
  const text = h('pre.log', { tabindex: 0, 'aria-label': 'Output' });
  const element = h('section.card', { hidden: true }, h('header.row', title, note, containers), text);
  let task;
  let broken = false;
  let reading = new AbortController();

  get(path(config.namespace, 'jobconfigs', config.name), {}, signal).then(({ manifest }) => {
    const pod = manifest.spec.job.taskTemplate.pod?.spec ?? {};
    const names = [...(pod.containers ?? []), ...(pod.initContainers ?? [])].map(({ name }) => name);
    // The first goes unnamed, which lets the server fall back on the saved lines.
    draw(containers, names.map((name, i) => h('option', { value: i ? name : '' }, name)));
    containers.hidden = names.length < 2;
  }, () => {});

  function append(piece) {
    const atEnd = text.scrollHeight - text.scrollTop - text.clientHeight < 40;
    text.append(piece.replace(TERMINAL_CODES, ''));
    if (text.textContent.length > 2 * MAX_CHARACTERS) text.textContent = text.textContent.slice(-MAX_CHARACTERS);
    if (atEnd) text.scrollTop = text.scrollHeight;
  }

  async function read() {
    reading.abort();
    reading = new AbortController();
    const mine = AbortSignal.any([signal, reading.signal]);
    const { index, attempt, name } = task;
    broken = false;
    title.textContent = `Output of ${name}`;
    try {
      const query = { jobConfig: config.name, index, attempt, container: containers.value, tailLines: TAIL_LINES, follow: true };
      const response = await request(route, query, { signal: mine });
      const saved = response.headers.get('Detent-Log-Source') === 'saved';
      text.replaceChildren();
      note.textContent = saved ? 'The saved last lines' : 'Following';
      for await (const piece of pieces(response)) append(piece);
      if (!saved) note.textContent = `From the executor, up to the last ${TAIL_LINES.toLocaleString('en')} lines`;
      if (!text.firstChild) note.textContent = 'No output';
    } catch (failure) {
      if (mine.aborted) return;
      broken = true;
      note.textContent = failure.status ? failure.message : 'The output broke off; trying again';
    }
  }

  return {
    element,
    show(wanted) {
      const other = wanted?.name !== task?.name;
      const begun = task?.phase === 'Pending' && wanted?.phase !== 'Pending';
      task = wanted;
      element.hidden = !task;
      if (other) text.replaceChildren();
      if (task && (other || begun || broken)) read();
    },
  };
}
