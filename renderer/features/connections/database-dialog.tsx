import './connect.css';
import databaseIcon from '@fluentui/svg-icons/icons/database_16_regular.svg?raw';
import { type ReactNode, useState } from 'react';
import { Dialog, showDialog } from '../../base/controls/dialog';
import { Icon } from '../../base/controls/icon';
import { ListBox } from '../../base/controls/list-box';

interface DatabaseChoice {
  name: string;
  isCurrent: boolean;
}

interface DatabaseDialogProps<Choice> {
  title: string;
  choices: Choice[];
  okLabel: string;
  close(chosen?: Choice): void;
}

function DatabaseDialog<Choice extends DatabaseChoice>(props: DatabaseDialogProps<Choice>): ReactNode {
  const { title, choices, okLabel, close } = props;
  const [find, setFind] = useState('');
  const [selected, setSelected] = useState(choices.find(({ isCurrent }) => isCurrent));
  const shown = choices.filter(({ name }) => name.toLowerCase().includes(find.trim().toLowerCase()));
  const current = Math.max(
    shown.findIndex((choice) => choice === selected),
    0,
  );
  const chosen = shown[current];
  return (
    <Dialog title={title} okLabel={okLabel} okDisabled={!chosen} onOk={() => close(chosen)} onCancel={() => close()}>
      <input
        type="search"
        aria-label="Find a database"
        placeholder="Find a database"
        value={find}
        onChange={(event) => setFind(event.target.value)}
        onKeyDown={(event) => {
          const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
          if (step === undefined) return;
          event.preventDefault();
          setSelected(shown[current + step] ?? chosen);
        }}
      />
      {chosen ? (
        <ListBox
          label="Databases"
          className="database-choices"
          count={shown.length}
          current={current}
          onSelect={(index) => setSelected(shown[index])}
          onActivate={(index) => close(shown[index])}
          renderItem={(index) => (
            <>
              <Icon source={databaseIcon} />
              <span className="clipped">{shown[index]?.name}</span>
            </>
          )}
        />
      ) : (
        <div className="database-choices muted" role="status">
          {choices.length > 0 ? 'No database has that in its name.' : 'This login may open no database.'}
        </div>
      )}
    </Dialog>
  );
}

export function chooseDatabase<Choice extends DatabaseChoice>(
  title: string,
  choices: Choice[],
  okLabel: string,
): Promise<Choice | undefined> {
  return showDialog<Choice>((close) => <DatabaseDialog {...{ title, choices, okLabel, close }} />);
}
