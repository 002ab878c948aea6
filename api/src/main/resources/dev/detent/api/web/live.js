// Keeps a view current: it loads again after events, and now and then for what makes no event.
import { ApiError, pieces, request } from './api.js';
import { sleep } from './dom.js';

const POLL_MILLIS = 5000;
const GAP_MILLIS = 500;

// A busy installation has events all the time. Past this much a second, polling alone is cheaper.
const FLOOD_CHARACTERS = 200_000;

export function showConnection(text, tone = '') {
  Object.assign(document.getElementById('connection'), { textContent: text, className: tone });
}

export function showTrouble(failure) {
  const text = failure && (failure instanceof ApiError ? failure.message : 'The server does not answer. What is shown may be out of date.');
  Object.assign(document.getElementById('trouble'), { hidden: !failure, textContent: text ?? '' });
}

/** Runs an action on request, never twice at once, and once more if asked meanwhile. */
export function oneAtATime(action, signal) {
  let running = false;
  let again = false;
  return async function run() {
    again = running;
    if (running || signal.aborted) return;
    running = true;
    await action().finally(() => sleep(GAP_MILLIS)).finally(() => { running = false; });
    if (again) run();
  };
}

export function live(filter, load, signal) {
  const refresh = oneAtATime(
    () => load().then(() => showTrouble(null), (failure) => signal.aborted || showTrouble(failure)), signal);
  const poll = setInterval(() => document.hidden || refresh(), POLL_MILLIS);
  signal.addEventListener('abort', () => clearInterval(poll));

  // A browser allows six connections to a server, so a hidden tab gives its own up.
  let shown = new AbortController();
  const follow = () => {
    shown.abort();
    shown = new AbortController();
    if (!document.hidden) keepWatching(filter, refresh, AbortSignal.any([signal, shown.signal]));
  };
  document.addEventListener('visibilitychange', follow, { signal });
  refresh();
  follow();
  return refresh;
}

async function keepWatching(filter, refresh, signal) {
  while (!signal.aborted) {
    const watch = new AbortController();
    const flooded = await watchOnce(filter, refresh, AbortSignal.any([signal, watch.signal])).catch(() => false);
    watch.abort();
    if (signal.aborted) return;
    showConnection(...(flooded ? ['Every 5 s', 'Succeeded'] : ['Reconnecting', 'Late']));
    await sleep(flooded ? 60_000 : 2000);
  }
}

async function watchOnce(filter, refresh, signal) {
  const response = await request('watch/events', filter, { signal });
  showConnection('Live', 'Succeeded');
  refresh();
  let second = 0;
  let characters = 0;
  for await (const text of pieces(response)) {
    const now = Math.floor(Date.now() / 1000);
    characters = (now === second ? characters : 0) + text.length;
    second = now;
    if (characters > FLOOD_CHARACTERS) return true;
    if (text !== '{}\n') refresh();
  }
  return false;
}
