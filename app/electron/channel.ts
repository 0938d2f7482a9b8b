/** The one IPC channel. Every call and reply is a message on it. */
export const CHANNEL = 'rowglass';
