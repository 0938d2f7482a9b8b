import '../main/runtime';
import { JOBS } from '../main/assembly/jobs';
import { serveParent } from '../main/processes/service';

serveParent(JOBS);
