import { fill } from './dom.js';

const PATIENCE_MS = 30_000;
const POLL_MS = 1000;
/** States that have not been renewed for this long are too old to rely on. */
const OVERDUE_MS = 10_000;

export const SESSION = '/auth/session';
export const streamPath = (name) => `/v1/streams/${encodeURIComponent(name)}`;
export const pagePath = (name, id) =>
  `/page/streams/${encodeURIComponent(name)}${id === undefined ? '' : `/results/${encodeURIComponent(id)}`}`;

/** The JSON of an answer. Otherwise throws an error with the server's own words, and its status if it answered. */
export async function request(path, options = { signal: AbortSignal.timeout(PATIENCE_MS) }) {
  let response;
  try {
    response = await fetch(path, options);
    if (response.ok) {
      return await response.json();
    }
  } catch (cause) {
    throw Object.assign(new Error('Farside did not answer.', { cause }), { status: 0 });
  }
  if (response.status === 401 && path !== SESSION) {
    dispatchEvent(new Event('signedout'));
  }
  const problem = await response.json().catch(() => ({}));
  throw Object.assign(new Error(problem.detail ?? `Farside answered ${response.status}.`), { status: response.status });
}

/** For a state, which is of no use if it comes late. */
export const promptly = (path) => request(path, { signal: AbortSignal.timeout(OVERDUE_MS) });

/** For what may not exist yet, or any longer. */
export function orNull(error) {
  if (error.status === 404) {
    return null;
  }
  throw error;
}

/**
 * Repeats a task until the signal ends it. The next turn waits for this one, so a slow browser skips ahead.
 * `lose` is told of a turn that fails or is overdue.
 */
export async function poll(signal, task, lose) {
  const status = document.getElementById('connection');
  function say(failure) {
    if (signal.aborted) {
      return;
    }
    fill(status, failure ? `${failure.message} Reconnecting…` : 'Connected');
    status.classList.toggle('lost', Boolean(failure));
    if (failure) {
      lose?.(failure);
    }
  }

  while (!signal.aborted) {
    const overdue = setTimeout(say, OVERDUE_MS, new Error('Farside is slow to answer.'));
    const failure = await task().then(() => null, (error) => error);
    clearTimeout(overdue);
    if (failure && failure.status === undefined) {
      reportError(failure);
    }
    say(failure);
    await new Promise((resume) => {
      setTimeout(resume, POLL_MS);
    });
  }
}

/** Makes a task that a poll need not wait for. A call is dropped while the last one runs. */
export function aside(task) {
  let running;
  return (...values) => {
    running ??= task(...values).finally(() => (running = null));
  };
}
