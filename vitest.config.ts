import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    // Tests import the built library, as users and worker threads do. Node loads it untransformed.
    server: { deps: { external: [/\/dist\//] } },
  },
});
