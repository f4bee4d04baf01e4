const PATIENCE_MS = 30_000;
const POLL_MS = 1000;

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

/** For what may not exist yet, or any longer. */
export function orNull(error) {
  if (error.status === 404) {
    return null;
  }
  throw error;
}

/** Repeats a task until the signal ends it. The next turn waits for this one, so a slow browser skips ahead. */
export async function poll(signal, task) {
  const status = document.getElementById('connection');
  while (!signal.aborted) {
    const failure = await task().then(() => null, (error) => error);
    if (failure && failure.status === undefined) {
      reportError(failure);
    }
    const text = failure ? `${failure.message} Reconnecting…` : 'Connected';
    if (!signal.aborted && status.textContent !== text) {
      status.textContent = text;
      status.classList.toggle('lost', Boolean(failure));
    }
    await new Promise((resume) => {
      setTimeout(resume, POLL_MS);
    });
  }
}
