import { defineJob } from '../../data/jobs/job';

export const resultJobs = {
  copySpool: defineJob('result.copySpool', async () => (await import('./copy-spool')).copySpool),
};
