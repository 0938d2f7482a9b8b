import relationIcon from '@fluentui/svg-icons/icons/link_16_regular.svg?raw';
import { showDialog } from '../../base/controls/dialog';
import { onDatabase } from '../../workspace/shell/action-subjects';
import { type Feature, defineActions } from '../../workspace/shell/features';
import { currentObject } from '../../workspace/shell/workspace';

export const relationsFeature = {
  actions: defineActions([
    {
      id: 'relations.define',
      label: 'Relatio&ns…',
      icon: relationIcon,
      menu: ['Data', 5],
      places: { database: 2, object: 2 },
      ...onDatabase(async (database) => {
        const table = currentObject();
        const { RelationsDialog } = await import('./relations-dialog');
        await showDialog((close) => <RelationsDialog database={database} table={table} close={close} />);
      }),
    },
  ]),
} satisfies Feature;
