import { defineJob } from '../jobs/job';

export const resultJobs = {
  copySpool: defineJob('result.copySpool', async () => (await import('./copy-spool')).copySpool),
};
