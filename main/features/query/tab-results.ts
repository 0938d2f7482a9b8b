import type { ResultInfo } from '../../../shared/ipc/query';
import { counted } from '../../../shared/values/text';
import type { Connection } from '../../data/classes/connection';
import type { Handles } from '../../system/gateway/handles';
import { StoredResult } from '../results/stored-result';
import type { ResultSet } from './result-set';
import type { RunReport } from './run-report';

const MOST_RESULTS = 100;

/** The spooled results of a tab's last run. */
export class TabResults {
  private kept: string[] = [];
  private hasOverflowed = false;

  constructor(
    private readonly handles: Handles,
    private readonly owner: string,
    private readonly connection: Connection,
  ) {}

  /** Does not wait: removing a large spool takes longer than the next query's first rows. */
  clear(): void {
    for (const handle of this.kept) this.handles.close(handle).catch(() => undefined);
    this.kept = [];
    this.hasOverflowed = false;
  }

  async store({ columns, batches, isOutput }: ResultSet, report: RunReport): Promise<void> {
    // A procedure's outputs come last, and get a place of their own.
    if (this.kept.length >= MOST_RESULTS + (isOutput ? 1 : 0)) return this.skip(report);
    const result = new StoredResult(columns, this.connection.provider.capabilities);
    const { spool } = result;
    const info: ResultInfo = {
      handle: this.handles.add(result, this.owner),
      columns,
      count: 0,
      state: 'running',
      isOutput,
    };
    this.kept.push(info.handle);
    report.changed(info);
    try {
      for await (const batch of batches) {
        await spool.append(batch);
        info.count = spool.count;
        report.changed(info);
        if (spool.count === batch.count) report.flush();
      }
      info.state = 'complete';
    } catch (error) {
      info.state = 'partial';
      throw error;
    } finally {
      spool.complete();
      report.changed(info);
      const verb = info.state === 'complete' ? 'returned' : 'kept';
      if (!isOutput) report.message({ kind: 'rows', text: `${counted(spool.count, 'row')} ${verb}.` });
    }
  }

  private skip(report: RunReport): void {
    const text = `Only the first ${MOST_RESULTS} results are shown. The statements after them still run.`;
    if (!this.hasOverflowed) report.message({ kind: 'note', text });
    this.hasOverflowed = true;
  }
}
