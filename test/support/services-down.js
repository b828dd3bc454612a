// Runs a command with Yahoo answering 429, FRED 403, and a folder as the archive, all on loopback.
// Usage: node test/support/services-down.js ARCHIVE_FOLDER COMMAND...
import { spawn } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { join, normalize } from "node:path";
import { fileURLToPath } from "node:url";

export async function servicesDown(archive) {
  const server = createServer(async (request, response) => {
    const [, service, ...rest] = decodeURIComponent(new URL(request.url, "http://127.0.0.1").pathname).split("/");
    if (service === "yahoo") return response.writeHead(429).end("Too Many Requests");
    if (service === "fred") return response.writeHead(403).end("Forbidden");
    const bytes = await readFile(join(archive, normalize(`/${rest.join("/")}`))).catch(() => undefined);
    return response.writeHead(bytes ? 200 : 404).end(bytes);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  server.unref();
  const origin = `http://127.0.0.1:${server.address().port}`;
  return {
    PSF_YAHOO_URL: `${origin}/yahoo`,
    PSF_FRED_URL: `${origin}/fred`,
    PSF_ARCHIVE_URL: `${origin}/archive`,
    PSF_DATA: "",
    no_proxy: [process.env.no_proxy ?? process.env.NO_PROXY, "127.0.0.1"].filter(Boolean).join(),
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [archive, command, ...args] = process.argv.slice(2);
  const env = { ...process.env, ...(await servicesDown(archive)) };
  spawn(command, args, { env, stdio: "inherit" }).on("close", (status) => process.exit(status ?? 1));
}
