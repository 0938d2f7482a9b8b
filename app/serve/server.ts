import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type WebSocket, WebSocketServer } from 'ws';
import { misuse } from '../../shared/errors';
import { decodeMessage, encodeMessage } from '../../shared/message-codec';
import { HANDLERS } from '../../main/assembly/handlers';
import { startBackEnd, stopBackEnd } from '../../main/features/host/lifetime';
import { Gateway } from '../../main/system/gateway/gateway';
import type { Host } from '../../main/system/gateway/host';
import { pageFile } from '../../main/system/gateway/page-files';
import { systemOpener } from './opener';

export interface BrowserHost {
  url: string;
  close(): Promise<void>;
}

// An `import` of this module would also load Node's HTTP client, which costs memory and is never used.
const { createServer } = process.getBuiltinModule('node:http');

const LOOPBACK = '127.0.0.1';
const LARGEST_MESSAGE = 256 * 1024 * 1024;

function urlOf(request: IncomingMessage): URL {
  return new URL(`http://host/${request.url?.replace(/^\//, '') ?? ''}`);
}

/**
 * Host stops DNS rebinding and Origin stops other sites' pages. The token stops other users of this machine; only the
 * program's own scripts and styles, which hold no data, come without it.
 */
function isAllowed(request: IncomingMessage, token: string): boolean {
  const { host, origin } = request.headers;
  const port = request.socket.localPort;
  if (host !== `${LOOPBACK}:${port}` && host !== `localhost:${port}`) return false;
  if (origin !== undefined && origin !== `http://${host}`) return false;
  const url = urlOf(request);
  if (url.pathname.startsWith('/assets/') && !request.headers.upgrade) return true;
  const given = Buffer.from(url.searchParams.get('token') ?? '');
  return given.length === token.length && timingSafeEqual(given, Buffer.from(token));
}

async function respond(request: IncomingMessage, response: ServerResponse, token: string): Promise<void> {
  const refuse = (status: number, text: string): void =>
    void response.writeHead(status, { 'content-type': 'text/plain' }).end(text);
  if (!isAllowed(request, token)) return refuse(403, 'Open the address that `rowglass serve` printed, with its token.');
  const file = await pageFile(urlOf(request).pathname);
  if (file) response.writeHead(200, file.headers).end(file.body);
  else refuse(404, 'There is no such page.');
}

function servePage(socket: WebSocket, host: Host, gateways: Set<Gateway>): void {
  const gateway = new Gateway(HANDLERS, host, (message) => socket.send(encodeMessage(message)));
  gateways.add(gateway);
  socket.on('message', (bytes: Buffer) => {
    try {
      gateway.receive(decodeMessage(bytes));
    } catch {
      socket.terminate();
    }
  });
  socket.on('error', () => socket.terminate());
  socket.on('close', () => void gateway.close().finally(() => gateways.delete(gateway)));
}

/** Gives the renderer to a browser on this machine. */
export async function startBrowserHost({ target, port }: { target?: string; port: number }): Promise<BrowserHost> {
  const token = randomBytes(24).toString('hex');
  const gateways = new Set<Gateway>();
  // Every page gets the target: a browser may load the address more than once before anyone sees it.
  const host: Host = { takeTarget: () => target, opener: systemOpener };
  const sockets = new WebSocketServer({ noServer: true, maxPayload: LARGEST_MESSAGE });
  const server = createServer(
    (request, response) => void respond(request, response, token).catch(() => response.destroy()),
  );
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    if (isAllowed(request, token))
      sockets.handleUpgrade(request, socket, head, (page) => servePage(page, host, gateways));
    else socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n');
  });
  await once(server.listen(port, LOOPBACK), 'listening').catch((error: NodeJS.ErrnoException) => {
    throw error.code === 'EADDRINUSE' ? misuse(`Port ${port} is in use. Choose another, or leave out --port.`) : error;
  });
  startBackEnd();
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/?token=${token}`,
    async close() {
      server.close();
      server.closeAllConnections();
      for (const socket of sockets.clients) socket.terminate();
      await Promise.all([...gateways].map((gateway) => gateway.close()));
      await stopBackEnd();
    },
  };
}
