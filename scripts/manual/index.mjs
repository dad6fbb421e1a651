// Writes www/manual/: the guide and the reference from docs/, as pages of the site.
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { basename, join } from "node:path";
import { root } from "../shell.mjs";

export const MANUAL = "www/manual";
/** Where the links in docs/ expect the explorer: at the address of `npm start`. */
export const LOCAL_ADDRESS = "http://127.0.0.1:8035/";
/** The pages for instructors stay off the site, since they have the answers. */
const PAGES =
  "guide explorer formulas files lab studies inspector methods".split(" ");

/** @param {string} path */
const read = (path) => readFileSync(join(root, path), "utf8");

/** As GitHub makes it. @param {string} heading */
const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} -]/gu, "")
    .replaceAll(" ", "-");

/** Null for a page that the site does not have. @param {string} href */
function addressOf(href) {
  if (href.startsWith(LOCAL_ADDRESS))
    return href.replace(LOCAL_ADDRESS, "../../index.html");
  const [, page, anchor] = /^([\w-]+)\.md(.*)$/.exec(href) ?? [];
  if (!page) return href;
  return PAGES.includes(page) ? `${page}.html${anchor}` : null;
}

export async function manual() {
  // Imported late, since the build may only just have installed it.
  const { Marked, Renderer } = await import("marked");
  const folder = join(root, MANUAL);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  const plain = Renderer.prototype;
  const marked = new Marked({
    renderer: {
      heading(token) {
        return plain.heading
          .call(this, token)
          .replace(">", ` id="${anchorOf(token.text)}">`);
      },
      link(token) {
        const href = addressOf(token.href);
        return href
          ? plain.link.call(this, { ...token, href })
          : this.parser.parseInline(token.tokens);
      },
      image(token) {
        const href = basename(token.href);
        const source = join(root, "docs", token.href);
        // A new one is made from a build that does not have it yet. A test finds one that is missing.
        if (existsSync(source)) copyFileSync(source, join(folder, href));
        return `<a href="${href}">${plain.image.call(this, { ...token, href })}</a>`;
      },
      // What scrolls must be within reach of the keyboard.
      table(token) {
        const table = plain.table
          .call(this, token)
          .replaceAll("<th></th>", "<td></td>");
        return `<div class="wide" tabindex="0">${table}</div>`;
      },
    },
  });
  const style = read("www/style/theme.css") + read("scripts/manual/style.css");
  for (const page of PAGES) {
    const text = read(`docs/${page}.md`);
    const html = `<!doctype html>
<html lang="en">
<meta charset="utf-8" />
<meta name="viewport" content="width=device-width, initial-scale=1" />
<meta name="color-scheme" content="light dark" />
<title>${text.slice(2, text.indexOf("\n"))} · Complementarity explorer</title>
<link rel="icon" href="data:," />
<style>${style}</style>
<nav><a href="../../index.html">Complementarity explorer</a> <a href="guide.html">Guide</a> <a href="guide.html#look-it-up">Reference</a></nav>
<main>${marked.parse(text)}</main>
</html>
`;
    writeFileSync(join(folder, `${page}.html`), html);
  }
}
