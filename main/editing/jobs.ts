import { defineJob } from '../jobs/job';

export const editingJobs = {
  saveChanges: defineJob('editing.saveChanges', async () => (await import('./save-changes')).saveChanges),
};
