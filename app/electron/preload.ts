import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Bridge, HostMessage } from '../../shared/ipc/contract';
import { CHANNEL } from './channel';

const bridge: Bridge = {
  send: (message) => ipcRenderer.send(CHANNEL, message),
  listen: (receive) => void ipcRenderer.on(CHANNEL, (_event, message: HostMessage) => receive(message)),
  // Before Electron 29 there is no `webUtils`, and the file has its path.
  pathOf: (file) => webUtils?.getPathForFile(file) ?? (file as File & { path?: string }).path ?? '',
};

contextBridge.exposeInMainWorld('rowglass', bridge);
