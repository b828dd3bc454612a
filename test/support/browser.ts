import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { onTestFinished } from "vitest";
import { which } from "zx";

const QUIET = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--no-first-run",
];

let browser = null;

/** A file in Chromium, with every console message, error and request for anything else that it causes. */
export async function openPage(path, width, height) {
  if (!browser?.isConnected()) {
    browser = await chromium.launch({ executablePath: await which("chromium"), args: QUIET });
    onTestFinished(() => browser.close());
  }
  const url = pathToFileURL(path).href;
  const page = await browser.newPage({ viewport: { width, height } });
  const troubles = [];
  page.on("console", (message) => troubles.push(message.text()));
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on(
    "request",
    (request) => request.url() === url || /^(data|blob):/.test(request.url()) || troubles.push(request.url()),
  );
  await page.goto(url);
  const seen = await page.evaluate(() => ({
    overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
    images: [...document.images].filter((image) => image.naturalWidth > 0).length,
    injected: document.querySelectorAll("b").length,
  }));
  return { page, troubles, seen };
}
