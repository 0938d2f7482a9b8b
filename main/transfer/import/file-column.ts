import type { Answer, ImportType, Remark } from '../../../shared/transfer/import-choices';
import { type Column, type ValueType, isDated, isNumeric } from '../../../shared/values/value';
import { describeColumn, inferType, likelyType } from './infer-type';
import type { Layout } from './layout-remarks';
import type { Profile } from './profile';
import { quoted } from './row-source';
import type { Spellings } from './spelling';

interface Found {
  name: string;
  /** Its position among a row's cells. */
  ordinal: number;
  profile: Profile;
}

export interface FileColumn extends Found {
  /** A new column that would hold it. It is text while there is a `question`. */
  column: Column;
  question?: Remark;
  note?: Remark;
}

const MISSING = /^(null|none|nil|nan|n\/?a|#n\/a|\\N|[-–—?.]+)$/i;

/** Says why a column that is mostly numbers or dates is text. */
function whyText({ name, profile }: Found, likely: ValueType, spellings: Spellings): Remark | undefined {
  if (!isNumeric(likely) && !isDated(likely) && likely !== 'boolean') return undefined;
  const kind = isNumeric(likely) ? 'number' : isDated(likely) ? 'date' : 'truth value';
  const remark = (example: { line: number; text: string }, cause: string, answers: Answer[]): Remark => ({
    text: `${spellings.describe(name, example)} ${cause}, so that column is text.`,
    answers,
  });
  const [text, line] = [...profile.strays][0] ?? [];
  if (text !== undefined && line !== undefined) {
    const answers = MISSING.test(text) ? [{ label: `Read ${quoted(text)} as NULL`, choices: { nulls: [text] } }] : [];
    return remark({ line, text }, `is no ${kind}`, answers);
  }
  const contradiction = profile.marks.contradiction ?? profile.orders.contradiction;
  if (contradiction) return remark(contradiction, `is spelled unlike the ${kind}s before it`, []);
  const asNumbers = {
    label: 'Read it as numbers',
    choices: { columns: [{ source: name, type: likely as ImportType }] },
  };
  // That 007 stays as it is goes without saying.
  const isWorthSaying = profile.code && !/^0\d+$/.test(profile.code.text) && kind === 'number';
  return profile.code && isWorthSaying
    ? remark(profile.code, 'would lose something as a number', [asNumbers])
    : undefined;
}

export function fileColumn(found: Found, spellings: Spellings, { source, choices }: Layout): FileColumn {
  const { name, profile } = found;
  const { mark } = spellings.of(profile);
  const chosen = choices.columns?.find((choice) => choice.source === name)?.type;
  const type = chosen ?? inferType(name, profile, mark, source.shape !== 'fields');
  const question = spellings.question(name, profile, type);
  question?.answers.push({ label: 'Keep it as text', choices: { columns: [{ source: name, type: 'text' }] } });
  const note = type === 'text' && !chosen ? whyText(found, likelyType(profile, mark), spellings) : undefined;
  return { ...found, column: describeColumn(name, question ? 'text' : type, profile, mark), question, note };
}
