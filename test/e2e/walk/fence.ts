import { isAbsolute, join, relative, resolve } from 'node:path';
import { decodeMessage, encodeMessage } from '../../../shared/message-codec';

export const REFUSAL = 'The walk stays in its scratch folder.';

export const NO_NETWORK = { NODE_OPTIONS: `--require ${JSON.stringify(join(import.meta.dirname, 'no-network.cjs'))}` };

function isWithin(folder, path) {
  const way = relative(folder, path);
  return !way.startsWith('..') && !isAbsolute(way);
}

function* textsIn(value, key = '') {
  if (typeof value === 'string') yield [key, value];
  else if (value && typeof value === 'object' && !ArrayBuffer.isView(value))
    for (const [inner, item] of Object.entries(value)) yield* textsIn(item, inner);
}

/** Databases must be files under `root`. Other files must be in `files`, the host's working folder, or in `temp`. */
function isAllowed(input, { root, files, temp }) {
  if (typeof input?.target === 'string' && !(isAbsolute(input.target) && /\.(db|sqlite|xlsx)$/.test(input.target)))
    return false;
  return [...textsIn(input)].every(([key, text]) =>
    /^(path|folder|file)$/.test(key)
      ? [files, temp].some((folder) => isWithin(folder, resolve(files, text)))
      : !isAbsolute(text) || isWithin(root, text),
  );
}

/**
 * Stands between the page and its host, and refuses each call that names a server or a file outside the folders.
 * Gives the calls and requests that wait for an answer, and how many have been sent.
 */
export async function fenceIn(page, folders) {
  const traffic = { waiting: new Map(), sent: 0 };
  page.on('request', (request) => (traffic.sent++, traffic.waiting.set(request, request.url())));
  for (const end of ['requestfinished', 'requestfailed']) page.on(end, (request) => traffic.waiting.delete(request));
  await page.routeWebSocket(/./, (socket) => {
    const host = socket.connectToServer();
    const waiting = (traffic.waiting = new Map());
    socket.onMessage((bytes) => {
      const { id, name, input } = decodeMessage(bytes);
      // That call would start one of the system's programs.
      if (name === 'host.openWritten' || !isAllowed(input, folders))
        return socket.send(
          Buffer.from(encodeMessage({ id, type: 'error', error: { kind: 'misuse', message: REFUSAL } })),
        );
      // That call lasts as long as the page.
      if (name && name !== 'host.watch') waiting.set(id, name);
      traffic.sent++;
      host.send(bytes);
    });
    host.onMessage((bytes) => {
      const { id, type } = decodeMessage(bytes);
      if (type !== 'update') waiting.delete(id);
      socket.send(bytes);
    });
  });
  return traffic;
}
