import assert from "node:assert/strict";
import { settingsPage } from "./settings_page.ts";

Deno.test("docs/settings.md is current", () => {
  const words = (text: string) => text.replace(/-{3,}/g, "-").split(/\s+/);
  const stored = Deno.readTextFileSync(new URL("../docs/settings.md", import.meta.url));
  assert.deepEqual(words(stored), words(settingsPage()), "run `deno task schema`");
});
