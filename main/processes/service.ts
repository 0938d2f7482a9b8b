import { misuse, toErrorData } from '../../shared/errors';
import { JOB_GROUPS } from '../jobs/groups';
import { type Job, localJobContext } from '../jobs/job';
import type { Execution, Session } from '../providers/driver';
import { LOCAL_PROVIDER, providerOf } from '../providers/registry';
import { Diversion, isDiverted } from './diversion';
import type { ProcessCall, ProcessReply, ProcessService, WireEvent } from './protocol';

/** Diverted batches are reported several at a time, since each reply wakes the parent and waits for it. */
const REPLY_MILLISECONDS = 30;

function send(reply: ProcessReply): void {
  process.send?.(reply, () => undefined);
}

function createService(): ProcessService {
  const job = new AbortController();
  let session: Session | undefined;
  let execution: Execution | undefined;
  let diversion = new Diversion();
  async function next(): Promise<WireEvent[]> {
    const [from, through] = [execution, diversion];
    const deadline = performance.now() + REPLY_MILLISECONDS;
    const events: WireEvent[] = [];
    do events.push(...((await from?.next()) ?? []).map((event) => through.toWire(event)));
    while (isDiverted(events.at(-1)) && performance.now() < deadline);
    return events;
  }
  return {
    async open(target) {
      session = await (await providerOf(target.provider).loadDriver()).open(target);
    },
    async execute(request) {
      execution = session?.execute(request);
      diversion = new Diversion();
      return { events: await next(), skipsRows: execution?.skipRows !== undefined };
    },
    next,
    skipRows: async (result) => execution?.skipRows?.(result),
    divertRows: async (result, path) => diversion.start(result, path),
    async cancel() {
      execution?.cancel();
      job.abort();
    },
    close: async () => session?.close(),
    async runJob(group, name, input) {
      const jobs: object = await JOB_GROUPS[group as keyof typeof JOB_GROUPS]();
      const run = (jobs as Record<string, Job<unknown, unknown> | undefined>)[name];
      if (!run) throw misuse(`There is no job ${group}.${name}.`);
      return run(
        input,
        localJobContext(job.signal, (progress) => send({ progress })),
      );
    },
  };
}

/** Makes this process a connection process of its parent. */
export function serveParent(): void {
  const service = createService();
  process.on('message', ({ id, method, parameters }: ProcessCall) => {
    (service[method] as (...given: unknown[]) => Promise<unknown>)(...parameters).then(
      (result) => send({ id, result }),
      (error: unknown) => send({ id, error: toErrorData(error) }),
    );
  });
  process.on('disconnect', () => process.exit());
  // Ctrl+C reaches the whole process group, and it is the parent that decides how to wind down.
  process.on('SIGINT', () => undefined);
  // A spare process is then ready for the commonest work. A failure is reported by `open`.
  LOCAL_PROVIDER.loadDriver().catch(() => undefined);
}
