/** The SQLite driver crashes on an older Node, and the SQL Server driver does not support one. */
export const OLDEST_NODE = 22;

export function nodeIsTooOld(): boolean {
  return parseInt(process.versions.node) < OLDEST_NODE;
}
