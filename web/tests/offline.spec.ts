import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { test as base, type Page } from "@playwright/test";
import sirv from "sirv";
import { BenchPage, expect, ROOT } from "./fixtures.js";
import { replaced } from "./replaced.js";

/** A copy of the site, on a host that can change it or go down. */
interface Host {
  url: string;
  folder: string;
  asked: string[];
  publish(): void;
  stop(): void;
}

const test = base.extend<{ host: Host }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright demands a destructured parameter.
  host: async ({}, use, info) => {
    const folder = info.outputPath("site");
    cpSync(join(ROOT, "dist"), folder, { recursive: true });
    mkdirSync(join(folder, "compiler"), { recursive: true });
    writeFileSync(join(folder, "compiler/big.txt"), "big");
    const publish = (): void => void execFileSync("node", [join(ROOT, "web/offline/build.js"), folder]);
    publish();
    const [files, asked] = [sirv(folder, { dev: true }), [] as string[]];
    const server = createServer((request, response) => {
      if (!request.url?.startsWith("/a/b/")) return void response.writeHead(404).end();
      request.url = request.url.slice("/a/b".length);
      asked.push(request.url);
      files(request, response);
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/a/b/`;
    const stop = (): void => server.close().closeAllConnections();
    await use({ url, folder, asked, publish, stop });
    stop();
  },
});

async function visit(page: Page, host: Host): Promise<BenchPage> {
  await page.goto(host.url);
  await page.waitForFunction(() => navigator.serviceWorker.controller?.state === "activated");
  const bench = new BenchPage(page);
  await bench.runsPast(0);
  return bench;
}

function text(page: Page, path: string): Promise<string> {
  return page.evaluate(async (path) => (await fetch(path)).text(), path);
}

test("after one visit the page runs offline, with its editor, samples, lessons and the optional files used", async ({ page, host }) => {
  const bench = await visit(page, host);
  expect(host.asked).not.toContain("/compiler/big.txt");
  expect(await text(page, "compiler/big.txt")).toBe("big");
  host.stop();
  await page.reload();
  await bench.runsPast(0.2);
  await bench.openTab("Board file");
  await expect(page.locator(".cm-editor").first()).toBeVisible();
  expect(await text(page, "compiler/big.txt")).toBe("big");
  await bench.example("Voltmeter with buttons");
  await bench.shows("150");
  await bench.startLessons();
  await expect(page.getByRole("button", { name: "Check", exact: true })).toBeVisible();
  await expect(bench.alert).toHaveCount(0);
  await expect(page.getByText("A new version")).toHaveCount(0);
});

test("an update is offered, is taken on reload, and never reaches an open page", async ({ page, context, host }) => {
  const bench = await visit(page, host);
  await page.evaluate(() => caches.open("another site").then(() => undefined));
  appendFileSync(join(host.folder, "start.js"), "\nself.isSecondBuild = true;");
  host.publish();
  // A newly started Chromium can put off its own look for an update, but not a new address.
  await page.evaluate(async () => void (await navigator.serviceWorker.register("service-worker.js?again")));
  await expect(page.getByText("A new version is ready.")).toBeVisible();
  const other = await context.newPage();
  await visit(other, host);
  expect(await text(other, "start.js")).toContain("isSecondBuild");
  expect(await text(page, "start.js")).not.toContain("isSecondBuild");
  await page.getByRole("button", { name: "Reload", exact: true }).click();
  await expect(page.getByText("A new version")).toHaveCount(0);
  await bench.runsPast(0);
  expect(await page.workers().at(-1)?.evaluate(() => "isSecondBuild" in self)).toBe(true);

  await other.close();
  await expect(async () => {
    await page.reload();
    await bench.runsPast(0);
    const names = await page.evaluate(() => caches.keys());
    expect(names).toEqual(["another site", expect.stringContaining(host.url)]);
  }).toPass();
});

test("segscope serve takes over from a stored site at its address", async ({ page, host }) => {
  await visit(page, host);
  const index = join(host.folder, "index.html");
  const mark = '<head><meta name="segscope-serve" content="watch">';
  writeFileSync(index, replaced(readFileSync(index, "utf8"), "<head>", mark));
  await page.reload();
  await page.getByRole("button", { name: "Reload", exact: true }).click();
  await expect.poll(() => host.asked).toContain("/served/status");
  expect(await page.evaluate(async () => (await navigator.serviceWorker.getRegistrations()).length)).toBe(0);
});
