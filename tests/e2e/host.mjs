// A server of the test's own, which holds a copy of the site and a course page that embeds it.
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { toFragment } from "../../www/state/link.js";
import { OPENING } from "../../www/state/scenario.js";
import { built } from "../built.mjs";
import { DESKTOP, browser, settled } from "./browser.mjs";

const TYPES = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".wasm": "application/wasm",
};

/**
 * Gives a blank page and the `host`, whose fields a test may change: `pages` by path, `headers`, `types`, and whether the
 * site's files are `gone`. Any uncaught error fails the test.
 */
export async function openHost(context, settings = {}) {
  const host = { pages: {}, headers: {}, types: {}, gone: false, ...settings };
  const server = createServer(async ({ url }, response) => {
    const path = url === "/" ? "/index.html" : url;
    const file = () => readFile(join(built("dist/site"), path)).catch(() => {});
    const body = host.pages[path] ?? (host.gone ? undefined : await file());
    const type = { ...TYPES, ...host.types }[extname(path)] ?? "text/plain";
    response
      .writeHead(body ? 200 : 404, {
        "content-type": type,
        "cache-control": "no-store",
        ...host.headers,
      })
      .end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  host.url = `http://127.0.0.1:${server.address().port}/`;
  const [page, faults] = [await browser.newPage(DESKTOP), []];
  page.on("pageerror", (error) => faults.push(error.message));
  context.after(async () => {
    await page.close();
    server.close().closeAllConnections();
    if (faults.length > 0) throw new Error(faults.join("\n"));
  });
  return { page, host };
}

/**
 * Opens a course page with the explorer in a column of 760 px, `below` pixels down. `code` is the frame's HTML, or else it
 * shows `scenario` or `fragment` in `file`.
 */
export async function openCourse(
  { page, host },
  { code, scenario, fragment, sandbox, file = "", below = 0, isDead = false },
) {
  fragment ??= await toFragment({ ...OPENING, embed: true, ...scenario });
  const restriction = sandbox ? `sandbox="${sandbox}"` : "";
  code ??= `<iframe src="/${file}#${fragment}" ${restriction} width="100%" height="720"></iframe>`;
  host.pages["/course.html"] =
    `<!doctype html><body style="width: 760px; margin: ${below}px auto 3000px">${code}`;
  await page.goto(`${host.url}course.html`);
  const frame = await (await page.$("iframe")).contentFrame();
  // A frame that is out of sight paints nothing, so it cannot be waited for as a page is.
  if (!isDead) await frame.waitForSelector("body[data-state=ready]");
  if (!isDead && below === 0) await settled(frame);
  return frame;
}

export const noticeOf = (page) =>
  page.locator("#notice-text:not(:empty)").textContent();
