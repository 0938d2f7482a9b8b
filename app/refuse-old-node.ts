import { OLDEST_NODE, nodeIsTooOld } from '../main/system/processes/node-version';

if (nodeIsTooOld()) {
  throw new Error(
    `Rowglass's data layer needs Node ${OLDEST_NODE} or later, and this is ${process.versions.node}. Upgrade Node.`,
  );
}
