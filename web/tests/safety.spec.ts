// A crashed worker, and the content security policy. Both write errors to the console, so these
// tests do without the `bench` fixture.

import type { Page } from "@playwright/test";
import { printing } from "./firmware.js";
import { BenchPage, expect, test } from "./fixtures.js";
import { replaced } from "./replaced.js";

async function open(page: Page, site: string): Promise<BenchPage> {
  await page.goto(site);
  const bench = new BenchPage(page);
  await bench.runsPast(0.5);
  return bench;
}

/** The worker panics at a message that is no command. */
async function crash(bench: BenchPage): Promise<void> {
  const replaced = bench.page.waitForEvent("worker");
  await bench.page.workers()[0]!.evaluate(() => void setTimeout(() => dispatchEvent(new MessageEvent("message", { data: "junk" }))));
  await replaced;
  await expect(bench.alert).toContainText("crashed and has been restarted");
  await expect(bench.page.getByRole("button", { name: "Run", exact: true })).toBeVisible();
}

test("after a crash, firmware, controls and unfinished edits are back, even with no storage", async ({ page, site }) => {
  await page.addInitScript(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  const bench = await open(page, site);
  await bench.upload("mine.hex", printing("mine"));
  await expect(bench.serial).toHaveText("mine");
  await bench.slide("VCC", 4);
  await bench.openTab("Board file");
  const editor = page.getByRole("textbox", { name: "Text of" });
  await editor.pressSequentially("half = ");
  await bench.runsPast((await bench.seconds()) + 1);
  for (let round = 0; round < 5; round++) {
    await crash(bench);
    await expect.poll(() => bench.seconds()).toBe(0);
    await expect(editor).toContainText("half = ");
    await expect(page.getByRole("slider", { name: "VCC" })).toHaveValue("4");
    await bench.press("Dismiss");
    await bench.press("Run");
    await expect(bench.serial).toHaveText("mine");
    await bench.runsPast(0.6);
  }
});

test("after a crash, the tab on show goes on being fed", async ({ page, site }) => {
  const bench = await open(page, site);
  await bench.openTab("Drive");
  await expect(page.getByRole("tabpanel")).toContainText("1/4");
  await crash(bench);
  await bench.press("Run");
  await bench.shows("  1");
  await expect(page.getByRole("tabpanel")).toContainText("1/4");
});

test("saved work that crashes the worker as it opens is left as it is", async ({ page, site }) => {
  const bench = await open(page, site);
  await bench.upload("mine.hex", printing("mine"));
  await expect.poll(() => page.evaluate(() => localStorage.getItem("segscope.work"))).toContain("mine.hex");
  await page.addInitScript(() => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message: unknown[]) {
      const holdsLink = message[0] instanceof Uint8Array && new TextDecoder().decode(message[0]).includes("v1.");
      post.call(this, holdsLink ? "junk" : message);
    };
  });
  await page.reload();
  await expect(bench.alert).toContainText("it makes the simulator crash");
  await bench.shows("  1");
  expect(await page.evaluate(() => localStorage.getItem("segscope.work"))).toContain("mine.hex");
});

test("the page runs no inline script and no text as code, and talks to no other origin", async ({ page, site }) => {
  await open(page, site);
  // The test's own server under another name.
  const elsewhere = replaced(site, "127.0.0.1", "localhost");
  const refused = await page.evaluate(async (elsewhere) => {
    const directives = new Set<string>();
    const all = new Promise((done) =>
      addEventListener("securitypolicyviolation", (event) => directives.add(event.effectiveDirective).size === 4 && done(null)),
    );
    document.head.append(Object.assign(document.createElement("script"), { text: "document.title = 'ran'" }));
    setTimeout("document.title = 'ran'");
    new Image().src = `${elsewhere}index.html`;
    await fetch(elsewhere, { mode: "no-cors" }).catch(() => undefined);
    await all;
    return [...directives].sort();
  }, elsewhere);
  expect(refused).toEqual(["connect-src", "img-src", "script-src", "script-src-elem"]);
  await expect(page).toHaveTitle("segscope");
});
