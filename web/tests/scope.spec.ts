import { readFile } from "node:fs/promises";
import type { Locator, Page } from "@playwright/test";
import { expect, test } from "./fixtures.js";

// At 1/4 duty and 1/2 bias, a segment gets √(7/16) or √(3/16) of VCC.
const ON_V = 3 * Math.sqrt(7 / 16);
const OFF_V = 3 * Math.sqrt(3 / 16);

/** The pixel columns in which a trace is in the top quarter of its lane. */
function highs(trace: Locator): Promise<number[]> {
  return trace.evaluate((canvas: HTMLCanvasElement) => {
    const { width, height } = canvas;
    const { data } = canvas.getContext("2d")!.getImageData(0, 0, width, Math.ceil(height / 4));
    const columns = new Set<number>();
    for (let at = 0; at < data.length / 4; at++) if (data[4 * at + 3]) columns.add(at % width);
    return [...columns].sort((a, b) => a - b);
  });
}

async function choose(within: Page | Locator, name: string, label: string): Promise<void> {
  await within.getByRole("combobox", { name, exact: true }).selectOption({ label });
}

test("a click on a segment probes it", async ({ bench, page }) => {
  await page.locator("[data-segment='1g']").click();
  await expect(page.getByRole("combobox", { name: "Segment" })).toHaveValue("1g");
  for (const label of ["COM3", "SEG6", "COM3 − SEG6"]) {
    await expect.poll(() => highs(bench.trace(label))).not.toEqual([]);
  }
  await expect.poll(() => bench.reading("RMS")).toBeCloseTo(OFF_V, 1);
  // Every numeral but 2 has stroke c.
  await page.locator("[data-segment='3c']").click();
  await expect.poll(() => bench.reading("RMS")).toBeCloseTo(ON_V, 1);
});

test("a periodic trace stands still, and a changing one changes", async ({ bench }) => {
  await bench.example("Seconds counter (C)");
  await bench.press("Reset");
  const edges = () => highs(bench.trace("COM2"));
  await bench.runsPast(0.5);
  const [first] = await edges();
  expect(first).toBeDefined();
  for (let look = 0; look < 5; look++) {
    await bench.runsPast((await bench.seconds()) + 0.1);
    expect(Math.abs((await edges())[0]! - first!)).toBeLessThanOrEqual(2);
  }
  const contrast = () => bench.reading("Contrast");
  for (const isDark of [true, false]) {
    await expect.poll(async () => (await contrast()) > 50, { intervals: [100] }).toBe(isDark);
  }
});

test("in slow motion a beam sweeps the traces", async ({ bench, page }) => {
  await bench.runsPast(0.3);
  await bench.slide("Speed", 3);
  const beam = page.locator(".lane-beam").first();
  await expect(beam).not.toHaveAttribute("style", (await beam.getAttribute("style"))!);
  await expect(page.getByText(/1\/\d+ of real time/)).toBeVisible();
});

test("channels go on any net, up to six, and are measured", async ({ bench, page }) => {
  await bench.press("More scope controls");
  for (let added = 0; added < 3; added++) await bench.press("Add channel");
  await expect(page.getByRole("button", { name: "Add channel" })).toBeDisabled();
  const fourth = page.getByRole("group", { name: "Channel 4" });
  await choose(fourth, "Net", "COM1");
  const cells = page.getByRole("table", { name: "Channel figures" }).locator("tbody tr").nth(3).getByRole("cell");
  const figure = async (index: number) => parseFloat(await cells.nth(index).innerText());
  // A COM spends an eighth of its time on each rail, and the rest halfway.
  await expect.poll(() => figure(0)).toBeCloseTo(3 * Math.sqrt(1 / 8 + 3 / 16), 1);
  await expect.poll(() => figure(1)).toBeCloseTo(1.5, 1);
  await expect.poll(async () => (await figure(2)) - (await bench.reading("Frame rate"))).toBeCloseTo(0, 0);

  const trace = page.locator(".lane-trace").nth(3);
  await choose(fourth, "Volts/div", "5 V");
  await expect.poll(() => highs(trace)).toEqual([]);
  await fourth.getByLabel("Position").fill("8");
  // The next line of serial output redraws the panel, which must leave the half-typed value alone.
  await bench.runsPast((await bench.seconds()) + 1.2);
  await page.keyboard.press("Enter");
  await expect.poll(async () => (await highs(trace)).length).toBeGreaterThan(300);
});

test("the edge trigger runs, waits and holds", async ({ bench, page }) => {
  const state = page.locator(".scope-state");
  const trace = page.locator(".lane-trace").first();
  await bench.press("More scope controls");
  await choose(page, "Mode", "Edge, normal");
  await choose(page, "Time", "100 µs/div");
  const { width } = (await trace.boundingBox())!;
  await expect.poll(async () => (await highs(trace))[0]! / width).toBeCloseTo(0.1, 1);
  await page.getByLabel("Level").fill("9");
  await page.keyboard.press("Enter");
  await expect(state).toContainText("Waiting");
  await choose(page, "Mode", "Edge, auto");
  await expect(state).toContainText("Rolling");
  await page.getByLabel("Level").fill("2");
  await page.keyboard.press("Enter");
  await choose(page, "Mode", "Edge, single");
  await expect(state).toContainText("Held");
  const held = await state.innerText();
  await bench.runsPast((await bench.seconds()) + 0.2);
  await expect(state).toHaveText(held);
  await bench.press("Arm again");
  await expect(state).not.toHaveText(held);
});

test("history zooms and pans by key, wheel and drag, under cursors", async ({ bench, page }) => {
  const state = page.locator(".scope-state");
  const screen = page.getByRole("group", { name: "Scope screen" });
  const start = async () => Number(/from ([\d.]+) s/.exec(await state.innerText())?.[1]);
  await bench.runsPast(0.5);
  await choose(page, "Time", "2 ms/div");
  await bench.pause();
  await screen.press("+");
  await expect(state).toContainText("1 ms/div");
  const first = await start();
  await screen.press("ArrowLeft");
  await expect.poll(start).toBeCloseTo(first - 0.001, 5);
  const box = (await page.locator(".lane-plot").first().boundingBox())!;
  await page.mouse.move(box.x + box.width / 4, box.y + 20);
  await page.mouse.down();
  await page.mouse.move(box.x + box.width * 0.75, box.y + 20, { steps: 4 });
  await page.mouse.up();
  await expect.poll(start).toBeCloseTo(first - 0.006, 4);
  await page.mouse.wheel(0, -200);
  await expect(state).toContainText("500 µs/div");

  await bench.press("More scope controls");
  await bench.press("Cursors");
  await bench.slide("Cursor B", 4);
  await expect(state).toContainText("Δt 1 ms");
  await expect(state).toContainText("1/Δt 1.000 kHz");
  await expect(page.getByRole("table", { name: "Channel figures" }).getByRole("cell").nth(4)).toHaveText(/\d V/);
  await bench.press("Run");
  await expect(state).toContainText("Triggered");
});

test("all electrodes stack, and the screen saves as SVG and PNG", async ({ bench, page }) => {
  await bench.press("More scope controls");
  await bench.press("All COMs and SEGs");
  await expect(page.locator(".lane")).toHaveCount(4 + 6);
  await expect.poll(() => highs(bench.trace("SEG6"))).not.toEqual([]);
  const saved = async (button: string) => {
    const [download] = await Promise.all([page.waitForEvent("download"), bench.press(button)]);
    return readFile(await download.path());
  };
  expect((await saved("Save SVG")).toString()).toMatch(/^<svg[^]*>COM1<[^]*>SEG6</);
  expect((await saved("Save PNG")).subarray(1, 4).toString()).toBe("PNG");
});
