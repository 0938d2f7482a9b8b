/** Each module exports jobs, and is loaded only by a process that is asked to run one of them. */
export const JOB_GROUPS = {
  databases: () => import('../databases/jobs'),
  results: () => import('../results/jobs'),
  editing: () => import('../editing/jobs'),
  images: () => import('../images/jobs'),
  export: () => import('../transfer/export/export-rows'),
  import: () => import('../transfer/import/import-file'),
};
