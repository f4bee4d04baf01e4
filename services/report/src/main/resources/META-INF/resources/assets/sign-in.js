// The form that signs in. The token is exchanged for a cookie that no script can read, and is kept nowhere.
import { request, SESSION } from './api.js';
import { element, fill, heading, notice } from './dom.js';

export function signInPage(main, session, onSignedIn) {
  const token = element('input', { type: 'password', required: '', autocomplete: 'current-password' });
  const outcome = element('div.stack', { role: 'alert' });

  async function submit(event) {
    event.preventDefault();
    try {
      if (!/^[!-~]+$/.test(token.value.trim())) {
        throw new Error('A token is one word of ASCII characters.');
      }
      onSignedIn(await request(SESSION, { method: 'POST', headers: { Authorization: `Bearer ${token.value.trim()}` } }));
    } catch (error) {
      fill(outcome, notice('bad', 'Not signed in.', error.message));
    }
  }

  if (session.role === 'none') {
    fill(outcome, notice('bad', 'No access.', 'Your account has no role in Farside. Ask whoever runs it for one.'));
  } else if (location.search === '?refused') {
    fill(outcome, notice('bad', 'Not signed in.', 'Single sign-on was refused, or took too long.'));
  }
  main.append(element('div.card.stack.sign-in', {},
    heading('Sign in'),
    session.oidc && element('div', {}, element('a.button.primary', { href: '/auth/oidc' }, 'Use single sign-on')),
    session.tokens && element('form.stack', { submit },
      element('label.field', {}, element('span', {}, 'API token'), token),
      element('div', {}, element('button.primary', {}, 'Sign in'))),
    outcome));
}
