import { Fragment, type ReactNode, useEffect, useState } from 'react';
import { TabStrip } from '../../base/controls/tab-strip';
import { buttonFor } from '../shell/action-buttons';
import { groupedActions, useActions } from '../shell/actions';
import { askingAbout } from './model/active-records';
import type { RecordView } from './model/record-features';
import type { RecordSet } from './model/record-set';
import { useRecords } from './model/use-records';
import { Navigator } from './navigator';

const TYPING_PAUSE_MILLISECONDS = 250;

function FindBox({ records }: { records: RecordSet }): ReactNode {
  const find = useRecords(records, (state) => state.find);
  const [typed, setTyped] = useState<string>();
  useEffect(() => {
    if (typed === undefined) return;
    const timer = setTimeout(() => {
      records.setCriteria({ find: typed });
      setTyped(undefined);
    }, TYPING_PAUSE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [records, typed]);
  return (
    <input
      id={`find-${records.id}`}
      className="find-box"
      type="search"
      placeholder="Find"
      aria-label={`Find in ${records.title}`}
      value={typed ?? find}
      onChange={(event) => setTyped(event.target.value)}
    />
  );
}

/** Pressing a button first makes its record set the active one, so each is enabled as if that were so already. */
function NavigatorActions({ records }: { records: RecordSet }): ReactNode {
  useActions();
  useRecords(records, (state) => state.revision);
  return askingAbout(records, () =>
    groupedActions((action) => action.places?.navigator).map((group, index) => (
      <Fragment key={index}>
        <span className="divider" />
        {group.map((action) => buttonFor(action, false))}
      </Fragment>
    )),
  );
}

export function RecordsBar({
  records,
  views,
  view,
}: {
  records: RecordSet;
  views: RecordView[];
  view?: string;
}): ReactNode {
  return (
    <div className="bar records-bar">
      <Navigator records={records} />
      <NavigatorActions records={records} />
      <span className="divider" />
      <FindBox records={records} />
      <span className="fill" />
      <TabStrip label={`View of ${records.title}`} tabs={views} active={view} onSelect={(id) => records.showView(id)} />
    </div>
  );
}
