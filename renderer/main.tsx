import './theme.css';
import './controls/controls.css';
import './controls/dialog.css';
import './controls/tab-strip.css';
import './controls/lists.css';
import { createRoot } from 'react-dom/client';
import { chartFeature } from './chart/feature';
import { columnsFeature } from './columns/feature';
import { connectFeature } from './connect/feature';
import { databasesFeature } from './databases/feature';
import { startSession } from './databases/session';
import { diagramFeature } from './diagram/feature';
import { editingFeature } from './editing/feature';
import { Explorer } from './explorer/explorer';
import { formFeature } from './form/feature';
import { gridFeature } from './grid/feature';
import { imagesFeature } from './images/feature';
import { outlineFeature } from './outline/feature';
import { printFeature } from './print/feature';
import { queryFeature } from './query/feature';
import { recordsFeature } from './records/feature';
import { type RecordFeature, installRecordFeatures } from './records/record-features';
import { relationsFeature } from './relations/feature';
import { shellFeature } from './shell/feature';
import { type ActionIdOf, installFeatures } from './shell/features';
import { Shell } from './shell/shell';
import { tablesFeature } from './tables/feature';
import { transferFeature } from './transfer/feature';
import { Welcome } from './databases/welcome';

// In the order of their menu items and views. Where actions share a shortcut, the first that is enabled gets it.
const FEATURES = [
  databasesFeature,
  connectFeature,
  queryFeature,
  editingFeature,
  tablesFeature,
  recordsFeature,
  gridFeature,
  formFeature,
  columnsFeature,
  imagesFeature,
  outlineFeature,
  chartFeature,
  relationsFeature,
  diagramFeature,
  transferFeature,
  printFeature,
  shellFeature,
];

declare module './shell/features' {
  interface Installed {
    actionId: ActionIdOf<(typeof FEATURES)[number]>;
  }
}

installFeatures(FEATURES as RecordFeature[]);
installRecordFeatures(FEATURES);
startSession();
createRoot(document.getElementById('root') ?? document.body).render(<Shell side={<Explorer />} empty={<Welcome />} />);
