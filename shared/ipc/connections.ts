export const connectionCalls = {};
