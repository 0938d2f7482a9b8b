import { imported } from '../transfer/importing';
import { editing } from './editing';

const csvLine = (texts) => texts.map((text) => `"${text.replaceAll('"', '""')}"`).join();

/** Adds rows of text by a save and by an import. Each gives the reason if it was refused. */
export const WAYS_IN = {
  async save(target, table, rows) {
    const app = await editing(target);
    for (const row of rows) await app.insert(table, row);
    const outcome = await app.save();
    await app.gateway.close();
    return outcome.kind === 'saved' ? undefined : (outcome.problem?.message ?? outcome.kind);
  },

  import(target, table, rows) {
    const content = [Object.keys(rows[0]), ...rows.map(Object.values)].map(csvLine).join('\n');
    return imported(content, { target, table, header: true, decimal: 'point', readsBack: false }).then(
      ({ question, problem }) => question ?? problem,
      ({ message }) => message,
    );
  },
};
