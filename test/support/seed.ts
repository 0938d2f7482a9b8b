import fc from 'fast-check';

// Property tests are quick and repeatable by default; the two variables make a long or a different run.
fc.configureGlobal({
  seed: Number(process.env.ROWGLASS_TEST_SEED ?? 10248),
  numRuns: Number(process.env.ROWGLASS_TEST_RUNS ?? 200),
});
