import type { Column, Value } from '../../../../../shared/values/value';
import type { PlanNode, Planning } from '../../../seam/provider';

/** SHOWPLAN_ALL gives a row for each statement and each operator, which names its parent. */
function readOperators(columns: Column[], rows: Value[][]): PlanNode[] {
  const roots: PlanNode[] = [];
  const nodes = new Map<string, PlanNode>();
  for (const row of rows) {
    const cell = (name: string): Value => row[columns.findIndex((column) => column.name === name)] ?? null;
    const labelled = (label: string, name: string): string | null =>
      cell(name) === null ? null : `${label} ${cell(name)}`;
    const operator = cell('PhysicalOp');
    const details = [
      operator === null ? null : cell('Argument'),
      labelled('rows', 'EstimateRows'),
      labelled('cost', 'TotalSubtreeCost'),
      cell('Warnings'),
    ];
    const detail = details.filter((part) => part !== null).join(' · ');
    const node: PlanNode = { operation: String(operator ?? cell('StmtText')).trim(), detail, children: [] };
    (nodes.get(`${cell('StmtId')} ${cell('Parent')}`)?.children ?? roots).push(node);
    nodes.set(`${cell('StmtId')} ${cell('NodeId')}`, node);
  }
  return roots;
}

/** Babelfish gives lines of indented text, where an arrow starts an operator and other lines describe the one above. */
function readOutline(rows: Value[][]): PlanNode[] {
  const roots: PlanNode[] = [];
  let path: { indent: number; node: PlanNode }[] = [];
  for (const line of rows.map(([text]) => String(text)).filter((text) => !text.startsWith('Query Text:'))) {
    const [, spaces = '', arrow, operation = '', detail] = /^( *)(-> +)?(.*?)(?: {2}\((.*)\))?$/s.exec(line) ?? [];
    const above = path.at(-1)?.node;
    if (above && spaces !== '' && !arrow) {
      above.detail = [above.detail, line.trim()].filter(Boolean).join(' · ');
      continue;
    }
    const node: PlanNode = { operation, detail, children: [] };
    path = path.filter(({ indent }) => indent < spaces.length);
    (path.at(-1)?.node.children ?? roots).push(node);
    path.push({ indent: spaces.length, node });
  }
  return roots;
}

export const planning: Planning = {
  before: 'SET SHOWPLAN_ALL ON',
  after: 'SET SHOWPLAN_ALL OFF',
  // The batch could turn the explaining off, and what follows would run.
  canExplain: (tokens) => !tokens.some((token) => /^showplan_/i.test(token.text)),
  explain: (statement) => statement,
  read: (results) =>
    results.flatMap(({ columns, rows }) => (columns.length === 1 ? readOutline(rows) : readOperators(columns, rows))),
};
