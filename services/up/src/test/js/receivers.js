// Mock servers on 127.0.0.1 that keep what they are sent.
import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { json } from 'node:stream/consumers';

async function listen(server, received) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { host: `127.0.0.1:${server.address().port}`, received, stop: () => server.close() };
}

export function webhookServer() {
  const bodies = [];
  return listen(createHttpServer(async (request, response) => {
    bodies.push(await json(request));
    response.end('ok');
  }), bodies);
}

/** Enough SMTP to take a letter. */
export function mailServer() {
  const letters = [];
  return listen(createServer((socket) => {
    const reply = (line) => socket.write(`${line}\r\n`);
    let letter = null;
    reply('220 mock');
    createInterface({ input: socket, crlfDelay: Infinity }).on('error', () => socket.destroy()).on('line', (line) => {
      if (letter === null) {
        letter = line === 'DATA' ? '' : null;
        reply({ DATA: '354 go on', QUIT: '221 bye' }[line] ?? '250 ok');
      } else if (line === '.') {
        letters.push(letter);
        letter = null;
        reply('250 taken');
      } else {
        letter += `${line}\r\n`;
      }
    });
  }), letters);
}

/** Hangs up on everyone, as a broker or a webhook that is broken. */
export const refusingServer = () => listen(createServer((socket) => socket.destroy()), []);
