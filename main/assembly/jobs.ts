import { databaseJobs } from '../databases/jobs';
import { editingJobs } from '../editing/jobs';
import { pictureJobs } from '../images/jobs';
import type { AnyJob } from '../jobs/job';
import { resultJobs } from '../results/jobs';
import { transferJobs } from '../transfer/jobs';

/** What a connection process can be asked to run. */
export const JOBS: AnyJob[] = [databaseJobs, editingJobs, pictureJobs, resultJobs, transferJobs].flatMap(Object.values);
