import '../main/system/processes/runtime';
import { JOBS } from '../main/assembly/jobs';
import { serveParent } from '../main/data/jobs/service';

serveParent(JOBS);
