// Runs the recorder, which is no part of `npm test`.
import config from '../../playwright.config.js';

export default { ...config, timeout: 300_000, projects: [{ name: 'record', testMatch: 'record.ts' }] };
