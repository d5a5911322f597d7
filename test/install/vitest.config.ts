import { defineConfig } from "vitest/config";

// One more worker than CI has cores, since the installs mostly wait for the network and the disk.
export default defineConfig({
  test: { include: ["test/install/*.test.ts"], testTimeout: 480_000, maxWorkers: 3 },
});
