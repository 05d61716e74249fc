import { fc } from "./support/deps.ts";
import { PROPERTIES } from "./support/properties.ts";

for (const [name, property] of Object.entries(PROPERTIES)) {
  Deno.test(name, async () => {
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });
}
