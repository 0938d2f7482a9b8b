import type { FileChoice } from '../../../shared/ipc/files';
import { showDialog } from '../controls/dialog';
import { call } from '../ipc/call';
import { isDesktop } from '../ipc/transport';
import { FileDialog } from './file-dialog';

/** Gives a path on this machine, or nothing when the user cancels. Replacing a file has already been confirmed. */
export async function chooseFile(choice: FileChoice): Promise<string | undefined> {
  if (isDesktop) return (await call('files.choose', choice)) ?? undefined;
  return showDialog<string>((close) => <FileDialog choice={choice} close={close} />);
}
