/** Just enough of MS-TDS to tell messages apart. */
export const MESSAGE = { batch: 1, rpc: 3, reply: 4, attention: 6, login: 16, sspi: 17, prelogin: 18 };

const HEADER = 8;
const PACKET = 4096;

/** A `data` listener that reports each whole message with its packet headers removed. */
export function messageReader(onMessage) {
  let buffer = Buffer.alloc(0);
  let parts = [];
  return (data) => {
    buffer = Buffer.concat([buffer, data]);
    while (buffer.length >= HEADER && buffer.length >= buffer.readUInt16BE(2)) {
      const packet = buffer.subarray(0, buffer.readUInt16BE(2));
      buffer = buffer.subarray(packet.length);
      parts.push(packet.subarray(HEADER));
      if ((packet[1] & 1) === 0) continue;
      const body = Buffer.concat(parts);
      parts = [];
      onMessage(packet[0], body);
    }
  };
}

export function replyPackets(body) {
  const packets = [];
  for (let start = 0; start < body.length; start += PACKET - HEADER) {
    const part = body.subarray(start, start + PACKET - HEADER);
    const header = Buffer.from([MESSAGE.reply, start + part.length === body.length ? 1 : 0, 0, 0, 0, 0, 1, 0]);
    header.writeUInt16BE(HEADER + part.length, 2);
    packets.push(Buffer.concat([header, part]));
  }
  return packets;
}

export function doneToken(status) {
  return Buffer.concat([Buffer.from([0xfd, status]), Buffer.alloc(11)]);
}

export const ATTENTION_DONE = doneToken(0x20);

export function errorToken(number, severity, message) {
  const token = Buffer.alloc(17 + 2 * message.length);
  token.writeUInt8(0xaa, 0);
  token.writeUInt16LE(token.length - 3, 1);
  token.writeUInt32LE(number, 3);
  token.writeUInt8(1, 7);
  token.writeUInt8(severity, 8);
  token.writeUInt16LE(message.length, 9);
  token.write(message, 11, 'utf16le');
  return token;
}
