// The commands. A dialog's id stays the same when it is sent again, so a retry does nothing twice.
import { path, post } from './api.js';
import { ask, field } from './dialog.js';
import { h, toast } from './dom.js';
import { timeOf, zone } from './time.js';

export const newId = () => crypto.getRandomValues(new Uint32Array(3)).join('-');

export async function order({ namespace, name }, command, body) {
  const reply = await post(`${path(namespace, 'jobconfigs', name)}/${command}`, body);
  toast(`${name}: ${reply.message}`);
  return reply;
}

export const timeInput = (attributes) => h('input', { type: 'datetime-local', ...attributes });

export function pause(config) {
  const id = newId();
  const note = h('input', { name: 'note', maxlength: 1024, autocomplete: 'off' });
  ask({
    title: `Pause ${config.name}`,
    fields: field('Note', note, 'Slots are skipped until it is resumed. Running Jobs go on.'),
    verb: 'Pause',
    submit: () => order(config, 'pause', { id, note: note.value || undefined }),
  });
}

export function resume(config) {
  order(config, 'resume', { id: newId() }).catch((failure) => toast(failure.message));
}

/** Without a Job's name, kills them all. */
export function kill(config, job) {
  const id = newId();
  ask({
    title: job ? `Kill ${job}?` : `Kill every Job of ${config.name}?`,
    fields: h('p.muted', job ? 'Its tasks are stopped, and it is not retried.' : 'Active Jobs are stopped, and queued ones never start. The schedule goes on.'),
    verb: 'Kill',
    danger: true,
    submit: () => order(config, 'kill', { id, job }),
  });
}

export function backfill(config) {
  const id = newId();
  const [from, to] = ['from', 'to'].map((name) => timeInput({ name, required: true }));
  ask({
    title: `Backfill ${config.name}`,
    fields: [field('From', from), field('To', to, `One Job for each past slot, both ends included. Times are in ${zone()}.`)],
    verb: 'Backfill',
    submit: () => order(config, 'backfill', { id, from: timeOf(from), to: timeOf(to) }),
  });
}
