// `npm test` preloads this into every Node process, to learn which files of dist/ the tests really load.
const { appendFileSync } = process.getBuiltinModule?.('node:fs') ?? {};

process.getBuiltinModule?.('node:module').registerHooks?.({
  load(url, context, nextLoad) {
    const log = process.env.ROWGLASS_TEST_LOADED;
    if (log && url.includes('/dist/') && !url.includes('/node_modules/')) appendFileSync(log, `${url}\n`);
    return nextLoad(url, context);
  },
});
