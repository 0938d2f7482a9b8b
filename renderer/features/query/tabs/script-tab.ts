import { type StoreApi, createStore } from 'zustand';
import type { ScriptFile, ScriptOrigin } from '../../../../shared/ipc/query';
import type { Span } from '../../../../shared/sql/current-statement';
import { type ScriptParameter, findParameters } from '../../../../shared/sql/parameters';
import { hideSecrets } from '../../../../shared/sql/secrets';
import type { Syntax } from '../../../../shared/sql/syntax';
import { type Tab, updateTab } from '../../../workspace/shell/workspace';
import type { Entries } from './entries';
import { type RunOptions, Runner, type RunnerState } from './runner';

/** What a query tab keeps for the next start. */
export interface StoredScript {
  /** Absent when the file holds it, or when it is `savedText`. */
  text?: string;
  file?: ScriptOrigin;
  /** Its name among the saved queries, and the text that is saved there. */
  saved?: string;
  savedText?: string;
  options?: Partial<RunOptions>;
  /** What could not be kept of the text. */
  lost?: 'secrets' | 'edits';
  /** What was under way, and so has been cut off if the tab comes back with it. */
  unfinished?: 'transaction' | 'command';
}

/** What the rest of the tab needs of its editor, whose code is loaded on demand. */
export interface Editor {
  text(): string;
  selection(): Span & { cursor: number };
  /** One step that can be undone. Without a span it replaces the selection. */
  replace(text: string, span?: Span): void;
  /** Marks the line of an error, and with `go` moves there. */
  showError(line: number | undefined, go?: boolean): void;
  closeCompletion(): void;
  openSearch(): void;
}

interface ScriptState extends Pick<StoredScript, 'file' | 'lost' | 'unfinished'> {
  isModified: boolean;
  /** Its file has yet to be read. */
  isUnread: boolean;
  confidence?: ScriptFile['confidence'];
  parameters: ScriptParameter[];
  entries: Entries;
}

const LONGEST_STORED = 2_000_000;
/** A longer text is looked at when typing pauses, and not at each key. */
const LONGEST_FOLLOWED = 20_000;
const PAUSE_MILLISECONDS = 1000;

/** A query tab's script: its text, its file and its parameters, kept in the tab's state as they change. */
export class ScriptTab {
  readonly id: string;
  readonly runner: Runner;
  readonly syntax: Syntax;
  readonly store: StoreApi<ScriptState>;
  editor: Editor | undefined;
  /** The text while there is no editor. */
  private heldText: string;
  /** Absent when it is not known what the file holds. */
  private savedText: string | undefined;
  private stored: StoredScript;
  private timer: number | undefined;

  constructor({ id, database, state }: Tab) {
    this.id = id;
    const { unfinished, ...stored } = state as StoredScript;
    const { text, file, options, lost, savedText = '' } = (this.stored = stored);
    this.runner = new Runner(database, options);
    this.syntax = database.info.engine.syntax;
    this.heldText = text ?? savedText;
    this.savedText = file ? undefined : savedText;
    const isUnread = text === undefined && file !== undefined;
    const isModified = !isUnread && this.heldText !== this.savedText;
    this.store = createStore<ScriptState>(() => ({
      file,
      lost,
      unfinished,
      isUnread,
      isModified,
      parameters: [],
      entries: {},
    }));
    this.runner.store.subscribe((state) => this.follow(state));
  }

  get state(): ScriptState {
    return this.store.getState();
  }

  get text(): string {
    return this.editor?.text() ?? this.heldText;
  }

  /** Whether the next start would show less than is here now. */
  get isStoredInPart(): boolean {
    return this.timer !== undefined || (this.state.isModified && this.stored.text !== this.text);
  }

  /** Gives the way to detach it. */
  attach(editor: Editor): () => void {
    this.editor = editor;
    // What was unfinished has now been said, and is not said again at the next start.
    this.keep({});
    // A longer script's parameters are listed when it is run.
    const { text, syntax } = this;
    if (text.length <= LONGEST_STORED) this.store.setState({ parameters: findParameters(text, syntax) });
    return () => {
      this.heldText = editor.text();
      this.editor = undefined;
    };
  }

  edited(length: number): void {
    if (length <= LONGEST_FOLLOWED) return this.settle();
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.settle(), PAUSE_MILLISECONDS);
  }

  /** Takes the text that a file holds. */
  loaded({ text, origin, confidence }: ScriptFile): void {
    this.heldText = text.replace(/\r\n?/g, '\n');
    this.store.setState({ isUnread: false, confidence });
    this.editor?.replace(this.heldText, { start: 0, end: this.text.length });
    this.saved(this.heldText, origin);
  }

  saved(text: string, file: ScriptOrigin): void {
    this.savedText = text;
    this.stored = { ...this.stored, saved: undefined, savedText: undefined };
    this.store.setState({ file });
    this.settle();
  }

  get savedName(): string | undefined {
    return this.stored.saved;
  }

  /** Without a name, it has ceased to be a saved query. */
  savedInTree(name: string | undefined, text: string): void {
    this.savedText = text;
    this.stored = { ...this.stored, saved: name, savedText: name === undefined ? undefined : text };
    if (name !== undefined) updateTab(this.id, { title: name });
    this.settle();
  }

  /** Brings the parameters and the stored state up to date with the text. */
  settle(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const { text, syntax } = this;
    const { file, isUnread } = this.state;
    const isModified = !isUnread && text !== this.savedText;
    const isShort = text.length <= LONGEST_STORED;
    this.store.setState({ isModified, ...(isShort && { parameters: findParameters(text, syntax) }) });
    if (!isModified || !isShort) return this.keep({ file, text: undefined, lost: isModified ? 'edits' : undefined });
    const safe = hideSecrets(text, syntax);
    this.keep({ file, text: safe, lost: safe === text ? undefined : 'secrets' });
  }

  close(): void {
    clearTimeout(this.timer);
    this.runner.close();
  }

  private follow({ options, inTransaction, startedAt }: RunnerState): void {
    const running = startedAt === undefined ? undefined : 'command';
    const unfinished = inTransaction ? 'transaction' : running;
    if (running && this.state.unfinished) this.store.setState({ unfinished: undefined });
    if (options !== this.stored.options || unfinished !== this.stored.unfinished) this.keep({ options, unfinished });
  }

  private keep(change: StoredScript): void {
    this.stored = { ...this.stored, ...change };
    updateTab(this.id, { state: this.stored, unsaved: this.state.isModified });
  }
}
