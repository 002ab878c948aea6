// Chooses the view from the address, and handles the keys that work everywhere.
import { forgetToken, hasToken } from './api.js';
import { showJob } from './job.js';
import { showJobConfig } from './jobconfig.js';
import { showList } from './list.js';
import { showConnection, showTrouble } from './live.js';
import { showPreview } from './preview.js';
import { ownZone, switchZone, zone } from './time.js';

const main = document.querySelector('main');
const byId = (id) => document.getElementById(id);
let view = new AbortController();

function route() {
  view.abort();
  view = new AbortController();
  const [, address, search] = location.hash.match(/^#?\/?([^?]*)\??(.*)/s);
  const [section, namespace, name, tab, job] = address.split('/');
  const page = { main, signal: view.signal, query: new URLSearchParams(search) };

  main.replaceChildren();
  showTrouble(null);
  showConnection('');
  document.querySelectorAll('dialog:not(:has([name=token]))').forEach((dialog) => dialog.close());
  byId('zone').textContent = zone();
  byId('nav-list').ariaCurrent = section === 'preview' ? null : 'page';
  byId('nav-preview').ariaCurrent = section === 'preview' ? 'page' : null;
  document.title = [job ?? name, 'Detent'].filter(Boolean).join(' · ');
  main.focus({ preventScroll: true });

  if (section === 'preview') showPreview(page);
  else if (job) showJob(page, { namespace, name }, job);
  else if (name) showJobConfig(page, { namespace, name }, tab);
  else showList(page);
}

function moveAmongRows(step) {
  const rows = [...main.querySelectorAll('tbody [data-row]')];
  const next = rows.indexOf(document.activeElement) + step;
  rows[Math.max(0, Math.min(rows.length - 1, next))]?.focus();
}

document.addEventListener('keydown', (event) => {
  const { key, target } = event;
  if (event.ctrlKey || event.metaKey || event.altKey || document.querySelector('dialog')) return;
  const typing = target.matches('input, select');
  const amongRows = target.matches('[data-row], [type=search]');
  const search = main.querySelector('[type=search]');
  if ((key === 'j' && !typing) || (key === 'ArrowDown' && amongRows)) moveAmongRows(1);
  else if ((key === 'k' && !typing) || (key === 'ArrowUp' && amongRows && !typing)) moveAmongRows(-1);
  else if (key === '/' && !typing && search) search.focus();
  else return;
  event.preventDefault();
});

byId('zone').disabled = ownZone === 'UTC';
byId('zone').onclick = () => {
  switchZone();
  route();
};
byId('sign-out').hidden = !hasToken();
byId('sign-out').onclick = forgetToken;
window.addEventListener('hashchange', route);
route();
