import relationIcon from '@fluentui/svg-icons/icons/link_16_regular.svg?raw';
import { showDialog } from '../controls/dialog';
import { onDatabase } from '../shell/action-subjects';
import { type Feature, defineActions } from '../shell/features';
import { currentObject } from '../shell/workspace';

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
