import { defineJob } from '../../data/jobs/job';

export const editingJobs = {
  saveChanges: defineJob('editing.saveChanges', async () => (await import('./save-changes')).saveChanges),
};
