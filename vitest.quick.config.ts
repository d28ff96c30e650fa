import { defineConfig } from "vitest/config";
import all from "./vitest.config.ts";

// What needs no browser and starts few servers.
export default defineConfig({
  test: {
    ...all.test,
    include: ["test/{cli,config,edits,icons,layouts,plan,project,wiring}/**/*.test.ts", "test/server/stamps.test.ts"],
    exclude: ["test/icons/svg.test.ts", "test/layouts/shapes.test.ts", "test/wiring/text.test.ts"],
  },
});
