import type { Bridge, ClientMessage, HostMessage } from '../../../shared/ipc/contract';
import { decodeMessage, encodeMessage } from '../../../shared/message-codec';

/** Present in the desktop window only. */
export const bridge = (window as Window & { rowglass?: Bridge }).rowglass;

export const isDesktop = bridge !== undefined;

/** Connects to the host, and gives the way to send to it. */
export function connect(receive: (message: HostMessage) => void, lost: () => void): (message: ClientMessage) => void {
  if (bridge) {
    bridge.listen(receive);
    return bridge.send;
  }
  const socket = new WebSocket(`ws://${location.host}/${location.search}`);
  const early: ClientMessage[] = [];
  socket.binaryType = 'arraybuffer';
  socket.onopen = (): void => early.splice(0).forEach((message) => socket.send(encodeMessage(message)));
  socket.onmessage = ({ data }: MessageEvent<ArrayBuffer>): void =>
    receive(decodeMessage(new Uint8Array(data)) as HostMessage);
  socket.onclose = lost;
  return (message) =>
    socket.readyState === socket.CONNECTING ? early.push(message) : socket.send(encodeMessage(message));
}
