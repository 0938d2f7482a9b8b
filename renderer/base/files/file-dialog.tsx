import upIcon from '@fluentui/svg-icons/icons/arrow_up_16_regular.svg?raw';
import fileIcon from '@fluentui/svg-icons/icons/document_16_regular.svg?raw';
import folderIcon from '@fluentui/svg-icons/icons/folder_16_regular.svg?raw';
import { type ReactNode, useCallback, useState } from 'react';
import { misuse } from '../../../shared/errors';
import type { FileChoice } from '../../../shared/ipc/files';
import { Dialog } from '../controls/dialog';
import { CheckBox, Field } from '../controls/fields';
import { Icon } from '../controls/icon';
import { ListBox } from '../controls/list-box';
import { findTyped } from '../controls/list-keys';
import { confirmLoss, attempt } from '../controls/message-box';
import { Notice } from '../controls/notice';
import { ToolButton } from '../controls/tool-button';
import { call } from '../ipc/call';
import { useLoad } from '../ipc/use-load';

const OK_LABELS = { open: 'Open', save: 'Save', folder: 'Select folder' };

let lastFolder = '.';

/** Stands in for the system's dialog in a browser, which would never tell the page a path. */
export function FileDialog({ choice, close }: { choice: FileChoice; close(path?: string): void }): ReactNode {
  const { mode, title, filters = [] } = choice;
  const [folder, setFolder] = useState(lastFolder);
  const [name, setName] = useState(choice.name ?? '');
  const [current, setCurrent] = useState(-1);
  const [showsAll, setShowsAll] = useState(filters.length === 0);
  const { value: listing, error } = useLoad(useCallback(() => call('files.list', { path: folder }), [folder]));
  const extensions = filters.flatMap((filter) => filter.extensions);
  const suits = (file: string): boolean =>
    mode !== 'folder' && (showsAll || extensions.some((extension) => file.toLowerCase().endsWith(`.${extension}`)));
  const entries = listing?.entries.filter((entry) => entry.isFolder || suits(entry.name)) ?? [];

  function enter(path: string): void {
    setFolder(path);
    setCurrent(-1);
    if (mode !== 'save') setName('');
  }

  function select(index: number = current): void {
    const entry = entries[index];
    setCurrent(index);
    if (entry && (mode !== 'save' || !entry.isFolder)) setName(entry.name);
  }

  async function accept(given: string): Promise<void> {
    const { path, found } = await call('files.locate', { folder, name: given || '.' });
    if (found === 'folder' && mode !== 'folder') return enter(path);
    if (found === 'nothing' && mode !== 'save') throw misuse(`${path} does not exist. Check the name.`);
    if (found === 'file' && mode === 'folder') throw misuse(`${path} is a file. Choose a folder.`);
    if (found === 'file' && mode === 'save' && !(await confirmLoss(title, `${path} exists. Replace it?`, 'Replace')))
      return;
    lastFolder = folder;
    close(path);
  }

  function activate(index: number): void {
    const entry = entries[index];
    if (entry?.isFolder) enter(entry.path);
    else if (entry) attempt(() => accept(entry.name));
  }

  return (
    <Dialog
      title={title}
      width={600}
      okLabel={OK_LABELS[mode]}
      onOk={() => accept(name)}
      onCancel={() => close()}
      aside={filters.length > 0 && <CheckBox label="Show all files" checked={showsAll} onChange={setShowsAll} />}
    >
      <div className="line">
        <ToolButton
          label="Up one folder"
          icon={upIcon}
          disabled={listing && !listing.parent}
          onClick={() => enter(listing?.parent ?? `${folder}/..`)}
        />
        <span className="clipped selectable">{listing?.path}</span>
      </div>
      {error && <Notice>{error}</Notice>}
      <div className="stack" style={{ height: 290 }}>
        <ListBox
          label="Files"
          className="fill"
          count={entries.length}
          current={current}
          onSelect={select}
          onActivate={activate}
          onType={(typed) =>
            select(
              findTyped(
                typed,
                entries.map((entry) => entry.name),
                current,
              ),
            )
          }
          renderItem={(index) => (
            <>
              <Icon source={entries[index]?.isFolder ? folderIcon : fileIcon} className="muted" />
              <span className="clipped">{entries[index]?.name}</span>
            </>
          )}
        />
      </div>
      <div className="fields">
        <Field label={mode === 'folder' ? 'Folder' : 'File name'}>
          <input
            data-autofocus
            value={name}
            spellCheck={false}
            onFocus={(event) => event.target.select()}
            onChange={(event) => setName(event.target.value)}
          />
        </Field>
      </div>
    </Dialog>
  );
}
