import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { brotliCompressSync, brotliDecompressSync } from 'node:zlib';
import { MESSAGE } from './tds-messages';

/** A request's SQL for the reader, and a digest of its text and parameters. A login is never looked at. */
export function requestName(type, message) {
  if (type === MESSAGE.prelogin) return 'prelogin';
  if (type === MESSAGE.login) return 'login';
  // The headers name the transaction, which differs from run to run.
  const body = message.subarray(message.readUInt32LE(0));
  const readable = body.toString('latin1').match(/(?:[\s -~]\0){4,}/g) ?? [];
  const text = readable.join(' ').replaceAll('\0', '').replace(/\s+/g, ' ').replace('@statement ', '');
  return `${text.slice(0, 70)} #${createHash('sha256').update(body).digest('hex').slice(0, 8)}`;
}

/** What a server replied in each test. Requests and replies are stored once, and a test lists their numbers. */
export class Recording {
  requests = [];
  replies = [];
  tests = {};

  static read(path) {
    return Object.assign(new Recording(), JSON.parse(readFileSync(path, 'utf8')));
  }

  write(path) {
    writeFileSync(path, `${JSON.stringify(this, null, 2)}\n`);
  }

  /** `cancelled` marks a reply that ended only because the client asked. */
  add(test, request, body, cancelled) {
    const place = (list, item) => (list.includes(item) ? list.indexOf(item) : list.push(item) - 1);
    const reply = place(this.replies, brotliCompressSync(body).toString('base64'));
    const exchange = `${place(this.requests, request)}>${reply}${cancelled ? '!' : ''}`;
    this.tests[test] = `${this.tests[test] ?? ''} ${exchange}`.trim();
  }

  /** Equal requests get their replies in order, and then the last one again. Others may come in any order. */
  player(test) {
    const queues = new Map();
    for (const [, request, reply, cancelled] of (this.tests[test] ?? '').matchAll(/(\d+)>(\d+)(!?)/g)) {
      const name = this.requests[request];
      queues.set(name, [...(queues.get(name) ?? []), { reply: this.replies[reply], cancelled: cancelled === '!' }]);
    }
    return (request) => {
      const queue = queues.get(request) ?? [];
      const found = queue.length > 1 ? queue.shift() : queue[0];
      return found && { body: brotliDecompressSync(Buffer.from(found.reply, 'base64')), cancelled: found.cancelled };
    };
  }
}
