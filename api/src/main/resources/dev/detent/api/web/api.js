// Talks to the API. A token is kept for this tab alone, and sent only in a header.
import { ask, field } from './dialog.js';
import { h } from './dom.js';

const TOKEN = 'detent.token';

export class ApiError extends Error {
  constructor(status, { cause }) {
    super(cause ?? `The server answered ${status}`);
    this.status = status;
  }
}

export const path = (namespace, resource, name) =>
  ['namespaces', namespace, resource, name].map(encodeURIComponent).join('/');

export const queryOf = (values) =>
  new URLSearchParams(Object.entries(values).filter(([, value]) => value || value === 0));

function send(route, query, options, token) {
  const headers = token ? { Authorization: `Bearer ${token}` } : {};
  return fetch(`api/v1/${route}?${queryOf(query)}`, { ...options, headers, redirect: 'error' });
}

async function errorOf(response) {
  return new ApiError(response.status, await response.json().catch(() => ({})));
}

export async function request(route, query = {}, options = {}) {
  for (;;) {
    const token = sessionStorage.getItem(TOKEN);
    const response = await send(route, query, options, token);
    if (response.ok) return response;
    if (response.status !== 401) throw await errorOf(response);
    if (token === sessionStorage.getItem(TOKEN)) await signIn();
  }
}

export const get = async (route, query, signal) => (await request(route, query, { signal })).json();

export const post = async (route, body) =>
  (await request(route, {}, { method: 'POST', body: JSON.stringify(body) })).json();

/** The text of a streamed reply, piece by piece. */
export async function* pieces(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) yield piece.value;
}

export const hasToken = () => sessionStorage.getItem(TOKEN) !== null;

export function forgetToken() {
  sessionStorage.removeItem(TOKEN);
  location.reload();
}

let signingIn;

/** Every request that needs a token waits on the one dialog. */
function signIn() {
  const input = h('input', { type: 'password', name: 'token', required: true, autocomplete: 'off' });
  signingIn ??= ask({
    title: 'This server needs a token',
    fields: field('Bearer token', input, 'A read-only token is enough to look. It is kept until this tab closes.'),
    verb: 'Continue',
    required: true,
    async submit() {
      const token = input.value.trim();
      const response = await send('schedules/next', { expression: '@daily' }, {}, token);
      if (!response.ok) throw await errorOf(response);
      sessionStorage.setItem(TOKEN, token);
      document.getElementById('sign-out').hidden = false;
    },
  }).finally(() => { signingIn = null; });
  return signingIn;
}
