// Stands in for `import.meta.url` in the CommonJS bundles.
import { pathToFileURL } from 'node:url';

export const __moduleUrl = /* @__PURE__ */ pathToFileURL(__filename).href;
