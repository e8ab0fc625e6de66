import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { crc32, deflateRawSync, inflateRawSync } from "node:zlib";
import type { Page } from "@playwright/test";
import { printing } from "./firmware.js";
import { BenchPage, expect, FIRST_EXAMPLE, PROGRAM, ROOT, test } from "./fixtures.js";
import { replaced } from "./replaced.js";

const MOMENT = /cycle \d+, state [0-9a-f]{8}/;

async function share(bench: BenchPage): Promise<string> {
  await bench.press("Share");
  return bench.page.getByRole("textbox", { name: "Link" }).inputValue();
}

async function savedWork(page: Page): Promise<string> {
  return page.evaluate(() => localStorage.getItem("segscope.work") ?? "");
}

/** In place of all other projects, and as the one that this tab holds. */
async function plant(page: Page, work: string): Promise<void> {
  await page.addInitScript((text) => {
    localStorage.clear();
    localStorage.setItem("segscope.work", text);
    history.replaceState(JSON.stringify({ seat: { origin: "", key: "segscope.work" } }), "");
  }, work);
}

function linkTo(sample: string, site: string): string {
  return execFileSync(PROGRAM, ["link", sample, "--base", site, "--time", "1.5"]).toString().trim();
}

function sealed(fields: Buffer): string {
  const packed = deflateRawSync(fields);
  const checksum = Buffer.alloc(4);
  checksum.writeUInt32LE(crc32(packed));
  return `v1.${Buffer.concat([packed, checksum]).toString("base64url")}`;
}

function fieldsOf(url: string): Buffer {
  return inflateRawSync(Buffer.from(url.split("#v1.")[1] ?? "", "base64url").subarray(0, -4));
}

function field(tag: number, content: Buffer): Buffer {
  return Buffer.from([tag, content.length, ...content]);
}

/** The same link with one more field, which takes the place of any other with that tag. */
function withField(url: string, tag: number, content: Buffer): string {
  return `${url.split("#")[0]}#${sealed(Buffer.concat([fieldsOf(url), field(tag, content)]))}`;
}

test("a link made after presses and a VCC change gives the same bits elsewhere", async ({ bench, page, browser }) => {
  await bench.example("Voltmeter with buttons");
  await bench.shows("150");
  await bench.slide("Level", 0.25);
  await bench.shows(" 75");
  await page.getByRole("button", { name: "Hold" }).click({ delay: 100 });
  await page.getByRole("switch", { name: "Percent" }).click();
  await bench.slide("VCC", 3.15);
  await bench.shows(" 25");
  await page.getByRole("combobox", { name: "Segment" }).selectOption("2b");
  const url = await share(bench);
  expect(page.url()).toBe(url);
  await expect(page.getByText("This address leads to your own computer")).toBeVisible();
  await page.getByText("Exactly").click();
  const moment = MOMENT.exec(await page.getByRole("region", { name: "A link to" }).innerText())![0];

  const native = JSON.parse(execFileSync(PROGRAM, ["run", url, "--json"]).toString()) as Record<string, string>;
  expect(`cycle ${native.cycles}, state ${native.fingerprint}`).toBe(moment);

  const fresh = new BenchPage(await browser.newPage());
  await fresh.page.goto(url);
  await expect(fresh.page.getByRole("region", { name: "Opened link" })).toContainText(moment);
  await fresh.shows(" 25");
  await expect(fresh.page.getByRole("slider", { name: "VCC" })).toHaveValue("3.15");
  await expect(fresh.page.getByRole("switch", { name: "Percent" })).toBeChecked();
  await expect(fresh.page.getByRole("combobox", { name: "Segment" })).toHaveValue("2b");
  await fresh.standsStill();
  await expect(fresh.page.getByText("This replay differs")).toHaveCount(0);
  expect(spawnSync(PROGRAM, ["run", url]).stderr.toString()).toBe("");
  expect(fieldsOf(url).includes(field(12, Buffer.from(moment.slice(-8), "hex").reverse()))).toBe(true);
  await fresh.page.close();
});

test("a small image on a built-in board makes a link of under 2,000 characters", async ({ bench }) => {
  let seed = 1;
  const noise = Array.from({ length: 598 }, () => (seed = (seed * 48271) % 2147483647) & 255);
  await bench.chooseBoard("Uno with alarm clock glass");
  await bench.upload("firmware.bin", Buffer.from([0xff, 0xcf, ...noise]));
  await expect(bench.heading).toContainText("firmware.bin");
  expect((await share(bench)).length).toBeLessThan(2000);
});

test("a link saved as a file opens, and markup in it stays text", async ({ bench, page }) => {
  await bench.upload("<i>name.hex", printing("<i>hi</i>"));
  await expect(bench.serial).toHaveText("<i>hi</i>");
  await share(bench);
  const download = page.waitForEvent("download");
  await bench.press("Save as file");
  const file = readFileSync(await (await download).path());
  await bench.example(FIRST_EXAMPLE);
  await bench.upload("run.segscope", file);
  await expect(page.getByRole("region", { name: "Opened link" })).toContainText(MOMENT);
  await expect(bench.serial).toHaveText("<i>hi</i>");
  await expect(page.locator("i")).toHaveCount(0);
});

test("a bad link gets its cause, and the page still works", async ({ bench, page, site }) => {
  const good = linkTo("static-xor", site);
  for (const [url, cause] of [
    [good.slice(0, -9), "cut short or has been altered"],
    [`${site}#${sealed(Buffer.alloc(50 << 20))}`, "limit of 2 MiB"],
    [replaced(good, "#v1", "#v9"), "newer segscope"],
  ] as const) {
    await page.goto("about:blank");
    await page.goto(url);
    await expect(bench.alert).toContainText(cause);
    await bench.shows(/ \d$/);
  }
});

test("work survives a reload, and a link never overwrites it", async ({ bench, page, site }) => {
  await bench.upload("mine.hex", printing("mine"));
  await bench.slide("VCC", 4);
  await bench.openTab("Board file");
  await page.getByRole("textbox", { name: "Text of" }).pressSequentially("half = ");
  await expect.poll(() => savedWork(page)).toContain("half = ");
  await page.reload();
  const isMine = async () => {
    await expect(bench.serial).toHaveText("mine");
    await expect(page.getByRole("slider", { name: "VCC" })).toHaveValue("4");
    await bench.openTab("Board file");
    await expect(page.getByRole("textbox", { name: "Text of" })).toContainText("half = ");
  };
  await isMine();

  await page.goto(linkTo("static-xor", site));
  await bench.shows(" 1");
  const before = await savedWork(page);
  await bench.upload("theirs.hex", printing("theirs"));
  await expect(bench.serial).toHaveText("theirs");
  await expect.poll(() => page.evaluate(() => Object.values(localStorage).join())).toContain("theirs.hex");
  await page.reload();
  await expect(bench.serial).toHaveText("theirs");
  expect(await savedWork(page)).toBe(before);
  await bench.press("Back to my work");
  await isMine();
});

test("saved work of format 1 opens, and junk in its place is left as it is", async ({ bench, page }) => {
  const reloadWith = async (work: string) => {
    await plant(page, work);
    await page.reload();
  };
  await reloadWith(readFileSync(new URL("frozen/work-1.json", import.meta.url), "utf8"));
  await expect(page.getByRole("button", { name: "Hold" })).toBeVisible();
  await bench.openTab("Board file");
  await expect(page.getByRole("textbox", { name: "Text of" })).toContainText("unfinished");
  await reloadWith('{"format":1,"link":"v1.junk"}');
  await expect(bench.alert).toContainText("Your saved work could not be opened");
  await bench.shows(/ \d$/);
  expect(await savedWork(page)).toContain("junk");
});

test("embedded, a link shows only glass and scope, and saves nothing", async ({ browser, site }) => {
  const bench = new BenchPage(await browser.newPage({ viewport: { width: 960, height: 640 } }));
  await bench.page.goto(linkTo("counter-interrupt", `${site}?embed`));
  await bench.shows("  1");
  await expect(bench.page.getByRole("link", { name: "Open in segscope" })).toBeVisible();
  await expect(bench.page.getByRole("tab")).toHaveCount(0);
  await bench.press("Run");
  await bench.shows("  2");
  expect(await savedWork(bench.page)).toBe("");
  await bench.page.close();
});

test("a replay that differs says so in one line and still runs, also embedded", async ({ bench, page, site }) => {
  const line = page.getByRole("status").filter({ hasText: "This replay differs" });
  for (const base of [`${site}?embed`, site]) {
    await page.goto("about:blank");
    await page.goto(withField(linkTo("counter-interrupt", base), 12, Buffer.from([4, 3, 2, 1])));
    await expect(line).toContainText("not 01020304");
    await bench.press("Run");
    await bench.shows("  2");
  }
  await bench.press("Back to my work");
  await expect(line).toHaveCount(0);

  const old = readFileSync(join(ROOT, "core/bench/tests/all/frozen/link-1.segscope"), "utf8").trim();
  for (const url of [linkTo("counter-interrupt", site), `${site}#${old.split("#").at(-1)}`]) {
    await page.goto("about:blank");
    await page.goto(url);
    await expect(page.getByRole("region", { name: "Opened link" })).toContainText(MOMENT);
    await expect(line).toHaveCount(0);
  }
});

test("a link's settings from a newer release are called that, and its run opens", async ({ bench, page, site }) => {
  await page.goto(withField(linkTo("counter-interrupt", site), 10, Buffer.from('{"format":2,"speed":"slow"}')));
  await expect(page.getByText("settings are from a newer segscope")).toBeVisible();
  await bench.shows("  1");
});

test("saved work from a newer release is called that, and is not overwritten", async ({ bench, page, site }) => {
  const newerInput = withField(linkTo("static-xor", site), 3, Buffer.from([5, 0])).split("#")[1];
  const newerBoard = sealed(field(1, Buffer.from("\x01bformat = 2\n")));
  const works = [{ format: 3, link: [] }, ...["v2.any", newerInput, newerBoard].map((link) => ({ format: 1, link }))];
  for (const work of works.map((it) => JSON.stringify(it))) {
    await plant(page, work);
    await page.reload();
    await expect(page.getByText("saved work is from a newer segscope")).toBeVisible();
    await bench.upload("mine.hex", printing("mine"));
    await expect(bench.serial).toHaveText("mine");
    // Longer than the pause before a save.
    await bench.runsPast(1);
    await expect(bench.alert).toHaveCount(0);
    expect(await savedWork(page)).toBe(work);
  }
});

test("work that a newer release saves in another tab is not overwritten", async ({ bench, page }) => {
  await page.evaluate(() => localStorage.setItem("segscope.work", '{"format":3}'));
  await bench.slide("VCC", 3.1);
  await expect(page.getByText("saved work is from a newer segscope")).toBeVisible();
  expect(await savedWork(page)).toBe('{"format":3}');
});
