import '../main/runtime';
import { serveParent } from '../main/processes/service';

serveParent();
