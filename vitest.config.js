import { defineConfig } from 'vitest/config';

export default defineConfig({
  define: { READS_STACK: 'true' },
  test: {
    include: ['test/*.test.{js,ts}'],
    testTimeout: 120_000,
    // Tests that import 'argname' get the build, loaded by Node as it is for users.
    server: { deps: { external: [/\/dist\//] } },
  },
});
