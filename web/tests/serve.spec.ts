import { spawn } from "node:child_process";
import { copyFileSync, cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { printing } from "./firmware.js";
import { addressOf, BenchPage, expect, PROGRAM, ROOT, test } from "./fixtures.js";

const COUNTER = readFileSync(join(ROOT, "firmware-samples/counter-interrupt/counter-interrupt.hex"));

test("as the archive lays them out, the program serves the site beside it", async ({ page }, info) => {
  const [program, site] = [info.outputPath(basename(PROGRAM)), info.outputPath("site")];
  cpSync(join(ROOT, "dist"), site, { recursive: true });
  copyFileSync(PROGRAM, program);
  writeFileSync(join(site, "mark.txt"), "beside");
  const server = spawn(program, ["serve", "--port", "0"]);
  try {
    await page.goto(await addressOf(server));
    await new BenchPage(page).shows("  1");
    expect(await page.evaluate(async () => (await fetch("mark.txt")).text())).toBe("beside");
  } finally {
    server.kill();
  }
});

test("a rewritten file changes the glass, and the settings stay", async ({ page }, info) => {
  mkdirSync(info.outputDir, { recursive: true });
  const image = info.outputPath("build.hex");
  writeFileSync(image, printing("first"));
  const flags = ["--watch", "--port", "0", "--site", join(ROOT, "dist"), "--vcc", "3.1"];
  const server = spawn(PROGRAM, ["serve", image, ...flags]);
  try {
    await page.goto(await addressOf(server));
    const bench = new BenchPage(page);
    await expect(bench.serial).toHaveText("first");
    await bench.shows("   ");
    await expect(page.getByRole("slider", { name: "VCC" })).toHaveValue("3.1");
    await bench.slide("VCC", 2.95);

    writeFileSync(image, COUNTER.subarray(0, 100));
    await expect(bench.alert).toContainText(/last good one keeps running.*build\.hex:\d/);
    await expect(bench.serial).toHaveText("first");

    writeFileSync(image, COUNTER);
    await bench.shows(/shows {2,3}\d+$/);
    await expect(bench.alert).toBeHidden();
    await expect(page.getByRole("slider", { name: "VCC" })).toHaveValue("2.95");
    server.kill();
    await expect(bench.alert).toContainText("does not answer");
  } finally {
    server.kill();
  }
});

test("the static site asks for no project", async ({ bench, page }) => {
  await bench.runsPast(0.5);
  const urls = await page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name));
  expect(urls.filter((url) => !/\.(js|wasm|svg)$/.test(url))).toEqual([]);
});
