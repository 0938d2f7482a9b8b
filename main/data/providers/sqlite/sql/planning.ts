import type { Value } from '../../../../../shared/values/value';
import type { PlanNode, Planning } from '../../../seam/provider';
import { isAboutRows } from '../../../seam/standard';

export const planning: Planning = {
  // A PRAGMA acts while it is being explained.
  canExplain: (tokens) => isAboutRows(tokens, 'REPLACE'),
  explain: (statement) => `EXPLAIN QUERY PLAN ${statement}`,
  read: (results) =>
    results.flatMap(({ rows }) => {
      const roots: PlanNode[] = [];
      const nodes = new Map<Value | undefined, PlanNode>();
      for (const [id, parent, , detail] of rows) {
        const node: PlanNode = { operation: String(detail), children: [] };
        (nodes.get(parent)?.children ?? roots).push(node);
        nodes.set(id, node);
      }
      return roots;
    }),
};
