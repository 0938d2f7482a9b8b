import type { ResultInfo, RunMessage, RunUpdate, TabState } from '../../../shared/ipc/query';
import { formatCount } from '../../../shared/values/text';

const INTERVAL_MILLISECONDS = 250;
const MESSAGE_LIMITS: Record<RunMessage['kind'], number> = { rows: 5000, print: 5000, error: 1000, note: 1000 };
const KIND_NAMES: Record<RunMessage['kind'], string> = {
  rows: 'row counts',
  print: 'printed messages',
  error: 'errors',
  note: 'notes',
};

/** Gathers what a run has to say into a few updates a second, so that a long script cannot flood the window. */
export class RunReport {
  private messages: RunMessage[] = [];
  private readonly results = new Set<ResultInfo>();
  private readonly counts = { rows: 0, print: 0, error: 0, note: 0 };
  private timer: NodeJS.Timeout | undefined;
  private sentState: TabState;

  constructor(
    private readonly state: () => TabState,
    private readonly send: (update: RunUpdate) => void,
  ) {
    this.sentState = state();
    // A typed BEGIN says nothing, yet the window must know of it before the user cancels what follows.
    this.timer = setInterval(() => this.flush(), INTERVAL_MILLISECONDS);
  }

  message(message: RunMessage): void {
    const limit = MESSAGE_LIMITS[message.kind];
    const count = ++this.counts[message.kind];
    if (count <= limit) this.messages.push(message);
    if (count !== limit + 1) return;
    this.messages.push({
      kind: 'note',
      text: `Only the first ${formatCount(limit)} ${KIND_NAMES[message.kind]} are listed.`,
    });
  }

  changed(result: ResultInfo): void {
    this.results.add(result);
  }

  flush(): void {
    const state = this.state();
    if (this.messages.length === 0 && this.results.size === 0 && state.inTransaction === this.sentState.inTransaction)
      return;
    this.send({ ...state, messages: this.messages, results: [...this.results].map((result) => ({ ...result })) });
    this.sentState = state;
    this.messages = [];
    this.results.clear();
  }

  [Symbol.dispose](): void {
    clearInterval(this.timer);
    this.flush();
  }
}
