export const queryCalls = {};
