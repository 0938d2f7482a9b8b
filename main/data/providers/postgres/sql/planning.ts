import type { PlanNode, Planning } from '../../../seam/provider';
import { isAboutRows } from '../../../seam/standard';

interface Step extends Record<string, unknown> {
  Plans?: Step[];
}

const CONDITION = /(Cond|Filter|Key)$/;

function operationOf(step: Step): string {
  const subject = step['Relation Name'] ?? step['CTE Name'] ?? step['Function Name'];
  return [
    step['Subplan Name'] && `${step['Subplan Name']}:`,
    step.Operation ?? step['Node Type'],
    step['Join Type'] && `(${step['Join Type']})`,
    step['Index Name'] && `using ${step['Index Name']}`,
    subject && `on ${subject}`,
  ]
    .filter(Boolean)
    .join(' ');
}

function nodeOf(step: Step): PlanNode {
  const conditions = Object.entries(step)
    .filter(([name]) => CONDITION.test(name))
    .map(([name, value]) => `${name}: ${[value].flat().join(', ')}`);
  const estimate = `cost=${step['Startup Cost']}..${step['Total Cost']} rows=${step['Plan Rows']}`;
  return {
    operation: operationOf(step),
    detail: [estimate, ...conditions].join('; '),
    children: (step.Plans ?? []).map(nodeOf),
  };
}

export const planning: Planning = {
  // ANALYZE would be read as an option of EXPLAIN, and run the rest.
  canExplain: isAboutRows,
  explain: (statement) => `EXPLAIN (FORMAT JSON) ${statement}`,
  read: (results) =>
    results
      .flatMap(({ rows }) => rows)
      .flatMap(([document]) => JSON.parse(String(document)) as { Plan?: Step }[])
      .flatMap(({ Plan: plan }) => (plan ? nodeOf(plan) : [])),
};
