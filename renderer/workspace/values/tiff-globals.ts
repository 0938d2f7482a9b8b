import { inflateSync } from 'fflate';

// In a page the TIFF decoder expects its inflater as the global `pako`, and for CMYK a `window`, which a worker lacks.
Object.assign(self, { window: self, pako: { inflateRaw: inflateSync } });
