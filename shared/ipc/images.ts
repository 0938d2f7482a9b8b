export const imageCalls = {};
