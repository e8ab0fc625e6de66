// The call stack and the variables. What is expected stands in the programs' source.

import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { AxeBuilder } from "@axe-core/playwright";
import type { Locator, Page } from "@playwright/test";
import { type BenchPage, expect, ROOT, test } from "./fixtures.js";

const PROGRAM = readFileSync(join(ROOT, "core/bench/tests/all/firmware/variables.c"), "utf8");
const SKETCH = `struct Reading { int millivolts; bool isNew; };
Reading last = {-1250, true};
const char greeting[] PROGMEM = "hello";
volatile long total;
__attribute__((noinline, noclone)) void add(Reading &reading, byte weight) {
  total += reading.millivolts * weight; /* add */
  Serial.println((const __FlashStringHelper *)greeting);
}
void setup() {
  Serial.begin(9600);
}
void loop() {
  volatile float scale = 2.5;
  add(last, 3); /* loop */
  delay(scale * 100);
}
`;

const lineOf = (source: string, mark: string): number => source.split("\n").findIndex((line) => line.includes(`/* ${mark} */`)) + 1;
const frames = (page: Page): Locator => page.getByRole("region", { name: "Call stack" }).getByRole("button");
const variables = (page: Page): Locator => page.getByRole("region", { name: "Variables" });
const status = (page: Page): Locator => page.locator(".code-status");

function compiled(compiler: string, flags: string[]): Buffer {
  const folder = test.info().outputPath();
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "variables.c"), PROGRAM);
  execFileSync(compiler, ["-Os", "variables.c", ...flags, "-o", "a.elf"], { cwd: folder });
  return readFileSync(join(folder, "a.elf"));
}

async function open(page: Page, files: Record<string, string | Buffer>): Promise<void> {
  const list = Object.entries(files).map(([name, content]) => ({ name, mimeType: "text/plain", buffer: Buffer.from(content) }));
  await page.locator("input[type=file]").first().setInputFiles(list);
}

async function breakAt(page: Page, line: number): Promise<void> {
  const text = page.getByRole("textbox", { name: "Source of" });
  await text.press("ControlOrMeta+Home");
  for (let at = 1; at < line; at++) await text.press("ArrowDown");
  await text.press("F9");
}

async function stopInSketch(bench: BenchPage): Promise<void> {
  await bench.upload("meter.ino", SKETCH);
  await expect(status(bench.page)).toContainText("Built.", { timeout: 60_000 });
  await breakAt(bench.page, lineOf(SKETCH, "add"));
  await expect(frames(bench.page).first()).toHaveText(`add meter.ino:${lineOf(SKETCH, "add")}`);
}

async function expectStopInLeaf(page: Page): Promise<void> {
  const at = (name: string): string => `${name} variables.c:${lineOf(PROGRAM, name)}`;
  await expect(frames(page)).toHaveText([at("leaf"), `${at("wrapper")}, inlined`, at("middle"), at("main")]);
  await expect(variables(page)).toContainText("below = -100000");
}

test("a sketch built in the page shows its stack, and each frame's variables", async ({ bench, page }) => {
  await stopInSketch(bench);
  await expect(frames(page)).toHaveText([/^add /, `loop meter.ino:${lineOf(SKETCH, "loop")}`, /^main /]);
  await expect(variables(page)).toContainText("weight = 3");
  await expect(variables(page)).toContainText('greeting = "hello"');
  await variables(page).getByRole("button", { name: /^reading/ }).click();
  await expect(variables(page)).toContainText("* = {millivolts = -1250, isNew = true}");
  await frames(page).nth(1).press("Enter");
  await expect(variables(page)).toContainText("scale = 2.5");
  await expect(page.locator(".cm-activeLine")).toContainText("/* loop */");
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await new AxeBuilder({ page }).include(".debug-panel").analyze();
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0]?.html}`)).toEqual([]);
  }
  await bench.press("Step line");
  await expect(frames(page).first()).toHaveText(`add meter.ino:${lineOf(SKETCH, "add") + 1}`);
  await expect(frames(page).first()).toHaveAttribute("aria-pressed", "true");
  await expect(variables(page).getByRole("button", { name: /^reading/ })).toHaveAttribute("aria-expanded", "true");
});

test("an opened ELF says which files it wants, and takes them without a build", async ({ bench, page }) => {
  const requests: string[] = [];
  page.context().on("request", (request) => requests.push(request.url()));
  await bench.upload("a.elf", compiled("avr-gcc", ["-mmcu=atmega328p", "-gdwarf-4", "-flto"]));
  await bench.openTab("Code");
  await expect(status(page)).toContainText("has lines of variables.c.");
  await bench.press("Step line");
  await expect(status(page)).toContainText(/Paused at variables\.c, line \d+/);
  await bench.upload("VARIABLES.C", PROGRAM.split("\n").join("\r\n"));
  await expect(status(page)).toContainText("a.elf runs as it was opened. Click a line number");
  await breakAt(page, lineOf(PROGRAM, "leaf"));
  await bench.press("Run");
  await expectStopInLeaf(page);
  expect(requests.filter((url) => url.includes("/compiler/"))).toEqual([]);
});

test("a CH32V003's ELF, opened with its source, stops at a breakpoint", async ({ bench, page }) => {
  await bench.openTab("Board file");
  const boards = page.getByRole("combobox", { name: "Board" });
  await boards.selectOption(await boards.getByRole("option", { name: "ch32v003" }).first().innerText());
  const own = (name: string): string => join(ROOT, "toolchain/ch32v003", name);
  const target = ["-march=rv32ec", "-mabi=ilp32e", "-misa-spec=2.2", "-ffreestanding", "-nostdlib"];
  const elf = compiled("riscv64-unknown-elf-gcc", [...target, "-g", "-T", own("link.ld"), own("start.S")]);
  await open(page, { "variables.c": PROGRAM, "a.elf": elf });
  await expect(status(page)).toContainText("has lines of start.S.");
  await breakAt(page, lineOf(PROGRAM, "leaf"));
  await expectStopInLeaf(page);
  await bench.press("Step line");
  await expect(page.locator(".cm-current-line")).toHaveText("calls++;");
});

test("STABS gives lines and callers, and the page says what to build with for variables", async ({ bench, page }) => {
  await open(page, { "a.elf": compiled("avr-gcc", ["-mmcu=atmega328p", "-gstabs"]), "variables.c": PROGRAM });
  await expect(status(page)).toContainText("Click a line number");
  await breakAt(page, lineOf(PROGRAM, "leaf"));
  await expect(frames(page)).toHaveText([/^leaf variables\.c:/, /^middle variables\.c:/, /^main variables\.c:/]);
  await expect(variables(page)).toContainText("-gdwarf-4");
  await expect(bench.alert).toHaveCount(0);
});

async function reloadOnceSaved(page: Page): Promise<void> {
  await expect.poll(() => page.evaluate(() => Object.values(localStorage).join())).toMatch(/"stops":\[\{/);
  await page.reload();
}

test("a breakpoint outlasts a reload, with no new build", async ({ bench, page }) => {
  await stopInSketch(bench);
  const requests: string[] = [];
  page.context().on("request", (request) => requests.push(request.url()));
  await reloadOnceSaved(page);
  await expect(page.locator(".cm-current-line")).toContainText("/* add */");
  await expect(page.locator(".cm-breakpoint")).toHaveCount(1);
  // The first call has yet to add anything.
  await expect(variables(page)).toContainText("total = 0 ");
  await bench.press("Run");
  await expect(variables(page)).toContainText("total = -3750 ");
  expect(requests.filter((url) => url.includes("/compiler/"))).toEqual([]);
});

test("an opened ELF, its source and its breakpoint outlast a reload", async ({ bench, page }) => {
  await open(page, { "a.elf": compiled("avr-gcc", ["-mmcu=atmega328p", "-gdwarf-2"]), "variables.c": PROGRAM });
  await expect(status(page)).toContainText("Click a line number");
  await breakAt(page, lineOf(PROGRAM, "leaf"));
  await reloadOnceSaved(page);
  await expectStopInLeaf(page);
  await expect(variables(page)).toContainText("calls = 40");
  await expect(bench.heading).toContainText("a.elf");
});
