import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // These install the package and start Jupyter: `npm run test:install`.
    exclude: ["test/install/**"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    // Test files share a process, so that danfo and Plotly load once and hot loops stay compiled.
    isolate: false,
    restoreMocks: true,
    unstubEnvs: true,
    // Tests import the built library, as users and worker threads do. Node loads it untransformed.
    server: { deps: { external: [/\/dist\//] } },
  },
});
