import { defineConfig } from 'vitest/config';

export default defineConfig({
  define: { READS_STACK: 'true' },
  test: {
    include: ['test/{reading,library,plugin,package}/*.test.{js,ts}'],
    tags: [{ name: 'slow', description: 'Left to `npm run test:slow`.' }],
    // The default leaves a core free, which on two cores is half of them.
    maxWorkers: '100%',
    testTimeout: 120_000,
    // Tests that import 'argname' get the build, loaded by Node as it is for users.
    server: { deps: { external: [/\/dist\//] } },
  },
});
