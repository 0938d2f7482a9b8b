import { whyUnfit } from '../../../../shared/editing/limits';
import { misuse } from '../../../../shared/errors';
import { valueText } from '../../../../shared/values/text';
import type { Value } from '../../../../shared/values/value';
import { type Provider, limitsOf, writingOf } from '../../../data/seam/provider';
import type { Destination } from '../../../system/file-tables/file-table';
import { quoted } from '../../../system/file-tables/row-source';
import type { Pair } from './mapping';

/** Where sizes and scales are not enforced, all that can change is a number that a float does not hold. */
function isAtRisk(value: NonNullable<Value>): boolean {
  return typeof value === 'string' ? value.length > 15 && String(Number(value)) !== value : Number.isNaN(value);
}

/** Refuses each value that the engine would round, cut or refuse. */
export function destinationOf({ from, column }: Pair, provider: Provider, isNew: boolean): Destination {
  const { enforcesSizes, storesDatesAsText } = provider.capabilities;
  const limits = limitsOf(
    provider,
    isNew ? { ...column, dataType: column.dataType || writingOf(provider).columnType(column) } : column,
  );
  const held = enforcesSizes ? column : { ...column, precision: undefined, scale: undefined };
  const check = (value: NonNullable<Value>): void => {
    const reason = enforcesSizes || isAtRisk(value) ? whyUnfit(value, held, limits) : undefined;
    if (reason)
      throw misuse(
        `${quoted(valueText(value instanceof Uint8Array ? value.subarray(0, 40) : value))} does not fit. ${reason}`,
      );
  };
  const needsCheck = enforcesSizes || column.valueType === 'decimal' || column.valueType === 'float';
  return { from, column, keepsSpelling: storesDatesAsText, check: needsCheck ? check : undefined };
}
