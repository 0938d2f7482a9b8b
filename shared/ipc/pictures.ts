import { z } from 'zod';
import type { ExportReport } from '../pictures/export-report';
import type { ImportReport, ReportedFile } from '../pictures/import-report';
import type { Progress } from '../progress';
import { rowQuerySchema, valueAddressSchema } from './browsing';
import { returns } from './call';
import { handleSchema, objectNameSchema, pathSchema, valueSchema } from './schemas';

/** `plain` takes a picture or a document out of its OLE wrapper. */
const formSchema = z.enum(['plain', 'stored']);

const importSchema = z.object({
  table: objectNameSchema,
  column: z.string(),
  folder: pathSchema,
  /** The columns whose values, joined by hyphens, name a row's file. With none, every file is a new row. */
  keys: z.array(z.string()),
  /** Adds a row for each file that has none. */
  insert: z.boolean(),
  /** Leaves rows that have a value alone. */
  keepExisting: z.boolean(),
  /** Wraps BMP files for Access. */
  wrap: z.boolean(),
});

const exportSchema = z.object({
  folder: pathSchema,
  form: formSchema,
  whenExists: z.enum(['keepBoth', 'skip', 'replace']),
});

/** A short or a staged value is sent along. */
const sourceSchema = z.union([z.object({ address: valueAddressSchema }), z.object({ value: valueSchema })]);

const ordinal = z.int().nonnegative();

export type ValueSource = z.output<typeof sourceSchema>;
export type SavedForm = z.output<typeof formSchema>;
export type FolderImport = z.output<typeof importSchema>;
export type FolderExport = z.output<typeof exportSchema>;

export const imageCalls = {
  /** The name that an attachment's row has for it. */
  'images.ownName': returns<{ stem: string; extension: string } | null>().given(
    z.object({ address: valueAddressSchema }),
  ),
  /** The extension of a value's plain form. The whole value is read for it. */
  'images.extension': returns<string>().given(z.object({ source: sourceSchema })),
  /** Writes one value to a file, text as UTF-8. */
  'images.save': returns().given(
    z.object({
      source: sourceSchema,
      form: formSchema,
      path: pathSchema,
    }),
  ),
  'images.previewImport': returns<ImportReport, Progress>().given(importSchema.extend({ database: handleSchema })),
  /** Leaves out the files that do not fit, which the preview has shown. */
  'images.import': returns<ReportedFile[], Progress>().given(importSchema.extend({ database: handleSchema })),
  /** Without `keys`, files are named by their rows' numbers. */
  'images.export': returns<ExportReport, Progress>().given(
    exportSchema.extend({ query: rowQuerySchema, ordinal, keys: z.array(ordinal) }),
  ),
};
