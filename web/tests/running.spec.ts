import { printing } from "./firmware.js";
import { expect, test } from "./fixtures.js";

test("opens counting the seconds", async ({ bench }) => {
  await bench.runsPast(1.4);
  // Away from a change of digit, the glass must agree with the clock.
  const readBoth = () =>
    bench.page.evaluate(() => ({
      seconds: parseFloat(document.querySelector("[role=timer]")!.textContent),
      label: document.querySelector("[aria-label^='Glass shows']")!.getAttribute("aria-label"),
    }));
  const seen = new Set<number>();
  while (seen.size < 3) {
    const { seconds, label } = await readBoth();
    if (seconds % 1 < 0.4 || seconds % 1 > 0.9) continue;
    expect(label).toBe(`Glass shows ${String(Math.floor(seconds)).padStart(3)}`);
    seen.add(Math.floor(seconds));
  }
  await expect(bench.page.getByText(/[\d.]+(×| of) real time/)).toBeVisible();
});

test("VCC darkens everything at 5 V and fades it at 2 V", async ({ bench }) => {
  await bench.slide("VCC", 5);
  await bench.shows("888");
  await bench.slide("VCC", 2);
  await bench.shows("   ");
  await bench.slide("VCC", 3);
  await bench.shows(/shows {1,3}\d+$/);
});

test("pauses, resets and runs on", async ({ bench }) => {
  await bench.runsPast(1);
  await bench.pause();
  await bench.press("Reset");
  await expect(bench.clock).toHaveText("0.000 s");
  await bench.shows("   ");
  await bench.press("Run");
  await bench.runsPast(0.5);
});

test("paused or hidden, the worker says nothing", async ({ bench, page }) => {
  const [worker] = page.workers();
  const messagesInAWhile = () =>
    worker!.evaluate(async () => {
      let count = 0;
      const post = self.postMessage;
      self.postMessage = (...args: unknown[]) => {
        count += 1;
        Reflect.apply(post, self, args);
      };
      await new Promise((done) => setTimeout(done, 500));
      self.postMessage = post;
      return count;
    });
  const setHidden = (value: boolean) =>
    page.evaluate((value) => {
      Object.defineProperty(document, "hidden", { value, configurable: true });
      document.dispatchEvent(new Event("visibilitychange"));
    }, value);

  await setHidden(true);
  await expect.poll(messagesInAWhile).toBe(0);
  await setHidden(false);
  await expect.poll(messagesInAWhile).toBeGreaterThan(0);
  await bench.press("Pause");
  await expect.poll(messagesInAWhile).toBe(0);
});

test("works by keyboard", async ({ bench, page }) => {
  const tabTo = async (role: "button" | "tab" | "slider" | "combobox" | "separator", name: string) => {
    const target = page.getByRole(role, { name }).first();
    // Other controls may lie between, but only a few.
    for (let presses = 0; presses < 6; presses++) {
      await page.keyboard.press("Tab");
      if (await target.evaluate((element) => element === document.activeElement)) break;
    }
    await expect(target).toBeFocused();
  };
  await tabTo("button", "Open file");
  await tabTo("button", "Pause");
  await page.keyboard.press("Space");
  await expect(page.getByRole("button", { name: "Run" })).toBeFocused();
  await page.keyboard.press("Space");
  await tabTo("button", "Reset");
  await tabTo("slider", "Speed");
  await tabTo("tab", "Lesson");
  await tabTo("slider", "VCC");
  await page.keyboard.press("End");
  await bench.shows("888");
  await tabTo("slider", "Temperature");
  await tabTo("combobox", "Segment");
  await page.keyboard.press("Home");
  await expect(bench.trace("COM4 − SEG5")).toBeAttached();
  await tabTo("combobox", "Time");
  await tabTo("separator", "Width of the circuit");
  await tabTo("tab", "Findings");
  await page.keyboard.press("ArrowLeft");
  await expect(page.getByRole("tab", { name: "Export", selected: true })).toBeFocused();
  await page.keyboard.press("ArrowLeft");
  await expect(page.getByRole("tab", { name: "Serial", selected: true })).toBeFocused();
  await expect(page.getByRole("log")).toBeVisible();
});

test("nothing overflows on a phone, even with long names", async ({ bench, page }) => {
  await page.setViewportSize({ width: 375, height: 700 });
  await bench.upload(`${"long".repeat(40)}.hex`, printing("w".repeat(200)));
  await expect(page.getByText("Your firmware")).toBeVisible();
  await bench.upload(`${"wide".repeat(40)}.hex`, "");
  await expect(bench.alert).toBeVisible();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
});
