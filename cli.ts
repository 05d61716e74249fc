/**
 * The `sheetforms` command. Run it with `--help`.
 *
 * @module
 */
import { start } from "./lib/cli/main.ts";

// Worker threads run this file too, so that any bundle or binary of it holds them.
start(import.meta.url);
