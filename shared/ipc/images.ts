import { z } from 'zod';
import { returns } from './call';
import { valueAddressSchema } from './rows';
import { pathSchema, valueSchema } from './schemas';

/** `plain` takes a picture out of its OLE wrapper. */
const formSchema = z.enum(['plain', 'stored']);

export type SavedForm = z.output<typeof formSchema>;

export const imageCalls = {
  /** Writes one value to a file, text as UTF-8. A short or a staged one is sent along. */
  'images.save': returns().given(
    z.object({
      source: z.union([z.object({ address: valueAddressSchema }), z.object({ value: valueSchema })]),
      form: formSchema,
      path: pathSchema,
    }),
  ),
};
