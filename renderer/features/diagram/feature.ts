import diagramIcon from '@fluentui/svg-icons/icons/flowchart_16_regular.svg?raw';
import { type ObjectName, objectKey } from '../../../shared/catalog';
import { onDemand } from '../../base/controls/on-demand';
import { onDatabase, onObject } from '../../workspace/shell/action-subjects';
import type { Database } from '../../workspace/shell/database';
import { type Feature, defineActions } from '../../workspace/shell/features';
import { activateTab, openTab, updateTab, useWorkspace } from '../../workspace/shell/workspace';

/** A database has one diagram, which a table can be made the centre of. */
function openDiagram(database: Database, centre?: ObjectName): void {
  const known = useWorkspace.getState().tabs.find((tab) => tab.kind === 'diagram' && tab.database === database);
  const { id } = known ?? openTab({ kind: 'diagram', database, title: 'Diagram', state: {} });
  if (centre) updateTab(id, { state: { centre: objectKey(centre) } });
  activateTab(id);
}

export const diagramFeature = {
  tabKinds: {
    diagram: { icon: diagramIcon, Page: onDemand(async () => (await import('./diagram-page')).DiagramPage) },
  },
  actions: defineActions([
    {
      id: 'diagram.open',
      label: 'Relationship d&iagram',
      icon: diagramIcon,
      menu: ['View', 2],
      places: { database: 2 },
      ...onDatabase((database) => openDiagram(database)),
    },
    {
      id: 'diagram.around',
      label: 'Diagram ar&ound this table',
      menu: ['View', 2],
      places: { object: 2 },
      ...onObject(
        ({ database, object }) => openDiagram(database, object),
        ({ database, object }) => object.kind === 'table' || database.parentRelations(object).length > 0,
      ),
    },
  ]),
} satisfies Feature;
