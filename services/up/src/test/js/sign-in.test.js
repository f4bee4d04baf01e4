import assert from 'node:assert/strict';
import { generateKeyPairSync, sign } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { after, before, test } from 'node:test';
import { launchBrowser } from './browser.js';
import { HEAT, LAUNCHER, PATIENCE_MS, plate, serve } from './product.js';

const READER = 'reader-token-0123456789';
const ADMIN = 'admin-token-0123456789';
const keys = generateKeyPairSync('rsa', { modulusLength: 2048 });
let group;
let provider;
let farside;
let browser;

/** To a browser, localhost is another site than 127.0.0.1. */
const providerUrl = (host = '127.0.0.1') => `http://${host}:${provider.address().port}`;

function signedToken() {
  const now = Math.floor(Date.now() / 1000);
  const content = [{ alg: 'RS256', kid: 'only' }, { iss: providerUrl(), aud: 'farside', sub: 'ada', iat: now, exp: now + 3600, groups: [group] }]
    .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url')).join('.');
  return `${content}.${sign('sha256', Buffer.from(content), keys.privateKey).toString('base64url')}`;
}

/** An OpenID Connect provider whose one user is in the current group. */
function provide(request, response) {
  const { pathname, searchParams } = new URL(request.url, providerUrl());
  const documents = {
    '/.well-known/openid-configuration': {
      issuer: providerUrl(),
      jwks_uri: `${providerUrl()}/keys`,
      token_endpoint: `${providerUrl()}/token`,
      authorization_endpoint: `${providerUrl('localhost')}/authorize`,
    },
    '/keys': { keys: [{ ...keys.publicKey.export({ format: 'jwk' }), kid: 'only' }] },
    '/token': { id_token: signedToken(), access_token: signedToken(), token_type: 'Bearer' },
  };
  response.setHeader('Content-Type', pathname in documents ? 'application/json' : 'text/html');
  response.end(JSON.stringify(documents[pathname])
    ?? `<a href="${searchParams.get('redirect_uri')}?code=any&state=${searchParams.get('state')}">Agree</a>`);
}

async function asAdmin(method, path, body) {
  return fetch(`${farside.url}/v1/streams/${path}`, { method, body, headers: { Authorization: `Bearer ${ADMIN}` } });
}

before(async () => {
  provider = createServer(provide).listen(0, '127.0.0.1');
  await once(provider, 'listening');
  farside = await serve('/q/health/ready', (port, folder) => [LAUNCHER, 'up', `--port=${port}`, `--data=${folder}`], {
    FARSIDE_AUTH_TOKENS_READ: READER,
    FARSIDE_AUTH_TOKENS_ADMIN: ADMIN,
    QUARKUS_OIDC_AUTH_SERVER_URL: providerUrl(),
    QUARKUS_OIDC_CLIENT_ID: 'farside',
    QUARKUS_OIDC_CREDENTIALS_SECRET: 'a-client-secret-of-at-least-32-characters',
  });
  browser = await launchBrowser();
  await asAdmin('PUT', 'plate', JSON.stringify({ ...HEAT, spacing: '1mm' }));
  const frame = new FormData();
  frame.append('later', new Blob([plate(20, 20)]), 'frame');
  assert.equal((await asAdmin('POST', 'plate/frames?id=first', frame)).status, 202);
});

after(async () => {
  await browser?.close();
  await farside?.stop();
  provider?.close();
});

async function open(path) {
  const page = await browser.newPage({ baseURL: farside.url });
  page.setDefaultTimeout(PATIENCE_MS);
  await page.goto(path);
  return page;
}

async function enterToken(page, token) {
  await page.getByLabel('API token').fill(token);
  await page.getByRole('button', { name: 'Sign in' }).click();
}

test('a token opens the page with its pictures, downloads and events, until the session ends', async () => {
  const page = await open('/#/streams/plate');
  await enterToken(page, 'not-a-token-0123456789');
  await page.getByText('The token is unknown').waitFor();
  await enterToken(page, READER);
  await page.locator('figure canvas').first().waitFor();
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByRole('button', { name: 'Download' }).click()]);
  assert.match(download.suggestedFilename(), /first/);
  const seen = await page.evaluate(async () => ({
    stored: document.cookie + JSON.stringify([localStorage, sessionStorage]),
    events: await new Promise((resolve) => {
      const events = new EventSource('/v1/streams/plate/events');
      events.onopen = events.onerror = ({ type }) => resolve(type);
    }),
  }));
  assert.deepEqual(seen, { stored: '[{},{}]', events: 'open' });

  await page.context().clearCookies();
  await enterToken(page, READER);
  await page.getByRole('button', { name: 'Sign out' }).click();
  await page.getByLabel('API token').waitFor();
  assert.deepEqual(await page.context().cookies(), []);
  await page.close();
});

test('single sign-on lets in an account with a role, and tells one without', async () => {
  const page = await open('/');
  for (const [member, expected] of [['strangers', 'Your account has no role'], ['read', 'plate']]) {
    group = member;
    await page.getByRole('link', { name: 'Use single sign-on' }).click();
    await page.getByRole('link', { name: 'Agree' }).click();
    await page.getByText(expected).first().waitFor();
  }
  await page.getByRole('button', { name: 'Sign out' }).click();
  await page.getByLabel('API token').waitFor();
  assert.equal((await page.request.get('/page/streams')).status(), 401);
  await page.close();
});

test('a page on another port cannot act with the cookie of a visitor', async () => {
  const page = await open('/');
  await enterToken(page, ADMIN);
  await page.getByRole('button', { name: 'Sign out' }).waitFor();
  await page.goto(`${providerUrl()}/elsewhere`);
  const [answer] = await Promise.all([
    page.waitForResponse(/flush/),
    page.evaluate((action) => {
      document.body.appendChild(Object.assign(document.createElement('form'), { method: 'POST', action })).submit();
    }, `${farside.url}/v1/streams/plate/sensors/flush`),
  ]);
  assert.equal(answer.status(), 403);
  await page.close();
});
