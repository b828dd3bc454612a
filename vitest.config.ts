import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // A zone far from UTC shows up any date that is read by the machine's clock.
    env: { TZ: "Pacific/Auckland", PSF_DATA: "" },
    globalSetup: "test/support/setup.ts",
    testTimeout: 180_000,
    hookTimeout: 180_000,
    maxWorkers: "100%",
  },
});
