import { installed } from "./programs.ts";

export const CHROMIUM = Deno.env.get("CHROMIUM") ??
  installed("chromium", "chromium-browser", "google-chrome");

export async function withBrowser(use) {
  const { chromium } = await import("npm:playwright-core@1.66.1");
  const browser = await chromium.launch({ executablePath: CHROMIUM, args: ["--disable-quic"] });
  try {
    return await use(browser);
  } finally {
    await browser.close();
  }
}
