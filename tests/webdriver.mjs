// Drives a browser through a WebDriver server on this computer.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { setTimeout as pause } from "node:timers/promises";

/** The browser may share the cores with a compiler. */
const PATIENCE_MS = 60_000;
const POLL_MS = 100;

/** Repeats `check` until it no longer throws, and gives its result. In the end its own error is thrown. */
export async function eventually(check) {
  const limit = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > limit) throw error;
      await pause(POLL_MS);
    }
  }
}

async function request(method, url, body) {
  const response = await fetch(url, {
    method,
    body: JSON.stringify(body),
    headers: { "content-type": "application/json" },
    signal: AbortSignal.timeout(PATIENCE_MS),
  });
  const { value } = await response.json();
  assert.ok(response.ok, value?.message || value?.error);
  return value;
}

/** Runs in the page. */
function verdicts() {
  const cards = document.querySelectorAll("[data-state=ready] .run-card");
  return [...cards].map((card) => card.dataset.verdict).join(" ");
}

/** Starts a browser, once the driver at `address` listens. */
export async function openSession(address, capabilities = {}) {
  await eventually(() => request("GET", `http://${address}/status`));
  const { sessionId } = await request("POST", `http://${address}/session`, {
    capabilities: { alwaysMatch: capabilities },
  });
  const session = `http://${address}/session/${sessionId}`;
  const post = (path, body = {}) => request("POST", session + path, body);
  const pathOf = async (selector) => {
    const found = await eventually(() =>
      post("/element", { using: "css selector", value: selector }),
    );
    return `/element/${Object.values(found)[0]}`;
  };
  /** Calls `inPage` in the page, where it sees nothing of this file. */
  const evaluate = (inPage, ...args) =>
    post("/execute/sync", { script: `return (${inPage})(...arguments)`, args });
  return {
    visit: (url) => post("/url", { url }),
    resize: (width, height) => post("/window/rect", { width, height }),
    evaluate,
    /** Waits until the runs have ended, with verdicts that match. */
    verdictsAre: (pattern) =>
      eventually(async () => assert.match(await evaluate(verdicts), pattern)),
    click: async (selector) => post(`${await pathOf(selector)}/click`),
    type: async (selector, text) =>
      post(`${await pathOf(selector)}/value`, { text }),
    /** Keeps a picture of the page in the file that SCREENSHOT names, if any. */
    async keepScreenshot() {
      if (!process.env.SCREENSHOT) return;
      const picture = await request("GET", `${session}/screenshot`);
      writeFileSync(process.env.SCREENSHOT, picture, "base64");
    },
    close: () => request("DELETE", session),
  };
}
