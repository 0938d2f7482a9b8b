import { defineJob } from '../../data/jobs/job';

export const transferJobs = {
  exportRows: defineJob('transfer.exportRows', async () => (await import('./export/export-rows')).exportRows),
  importFile: defineJob('transfer.importFile', async () => (await import('./import/import-file')).importFile),
  previewImport: defineJob('transfer.previewImport', async () => (await import('./import/import-file')).previewImport),
};
