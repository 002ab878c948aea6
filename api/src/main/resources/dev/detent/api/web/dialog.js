import { h } from './dom.js';

export const field = (label, input, hint) => h('label.field', h('span', label), input, hint && h('small', hint));

/** A modal form. It stays open with the cause if submit throws, and resolves once it has closed. */
export function ask({ title, fields, verb, submit, danger, required }) {
  const error = h('p.error', { role: 'alert' });
  let busy = false;
  async function onsubmit(event) {
    event.preventDefault();
    if (busy) return;
    busy = true;
    error.textContent = '';
    try {
      await submit();
      dialog.close();
    } catch (failure) {
      error.textContent = failure.message;
    }
    busy = false;
  }
  const dialog = h('dialog', { 'aria-label': title },
    h('form.stack', { onsubmit }, h('h2', title), fields, error,
      h('div.row', h('span.grow'),
        !required && h('button', { type: 'button', onclick: () => dialog.close() }, 'Cancel'),
        h(danger ? 'button.danger' : 'button.primary', { type: 'submit' }, verb))));
  dialog.oncancel = (event) => { if (required) event.preventDefault(); };
  document.body.append(dialog);
  dialog.showModal();
  // With nothing to fill in, Enter does the deed, unless that is to destroy something.
  if (!danger && !dialog.querySelector('input, select')) dialog.querySelector('[type=submit]').focus();
  return new Promise((closed) => {
    dialog.onclose = () => {
      dialog.remove();
      closed();
    };
  });
}
