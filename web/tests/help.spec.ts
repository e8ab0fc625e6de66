import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { AxeBuilder } from "@axe-core/playwright";
import type { Locator, Page } from "@playwright/test";
import { expect, PROGRAM, ROOT, test } from "./fixtures.js";

const PAGES = readdirSync(join(ROOT, "docs")).flatMap((file) => /^(.*)\.md$/.exec(file)?.[1] ?? []);

function manual(page: Page): Locator {
  return page.getByRole("region", { name: "Manual" });
}

async function standsAt(page: Page, name: string): Promise<void> {
  const heading = manual(page).getByRole("heading", { name, exact: true });
  await expect(heading).toBeInViewport();
  await expect(heading).toBeFocused();
}

test("the manual is fetched when it is opened, and its links, Back and a bookmark work", async ({ bench, page, site }) => {
  const fetched = await page.evaluate(() => performance.getEntriesByType("resource").map((entry) => entry.name));
  expect(fetched.filter((name) => name.includes("/content/"))).toEqual([]);
  await page.goto(`${site}#/help`);
  await expect(manual(page).getByRole("listitem")).toHaveCount(PAGES.length);
  await manual(page).getByRole("link", { name: "Board files" }).click();
  await manual(page).getByText("On this page").click();
  await manual(page).getByRole("link", { name: "Chips", exact: true }).click();
  await standsAt(page, "Chips");
  await manual(page).getByRole("link", { name: "clock-out-of-spec" }).press("Enter");
  await standsAt(page, "clock-out-of-spec");
  await page.goBack();
  await expect(page).toHaveURL(/#\/help\/boards\/chips$/);
  await standsAt(page, "Chips");
  await page.reload();
  await standsAt(page, "Chips");
  await bench.runsPast(0);
});

test("the search leads to a section, and what is typed stays text", async ({ bench, page, site }) => {
  await bench.pause();
  await page.goto(`${site}#/help/nowhere`);
  await expect(manual(page)).toContainText("There is no page called “nowhere”.");
  const search = page.getByRole("searchbox", { name: "Search the manual" });
  await search.fill("<img src=x>");
  await expect(manual(page)).toHaveText("No section has “<img src=x>”.");
  // The second time, the address is already that of the section.
  for (const words of ["Upside DOWN", "mounted glass"]) {
    await search.fill(words);
    await manual(page).getByRole("link").first().click();
    await standsAt(page, "Glass mounted upside down");
    await expect(search).toHaveValue("");
  }
});

test("a finding and an error in a board file lead to their sections", async ({ bench, page, site }) => {
  await page.goto(`${site}#/example/faulty-flicker`);
  await bench.openTab("Findings");
  await page.getByRole("link", { name: "About flicker" }).click();
  await standsAt(page, "flicker");
  await bench.loadBoard({ "mine.toml": 'chip = "atmega328p"\nclock = "16MHz"\nvcc = 3\nglass = "lcd3"\n[[resistor]]\nvalue = "1k"' });
  await page.getByRole("link", { name: "How to write this" }).click();
  await standsAt(page, "Resistors");
});

for (const [width, height] of [[1366, 680], [390, 844]] as const) {
  test(`no page of the manual is wider than its pane at ${width} px`, async ({ bench, page, site }) => {
    await bench.pause();
    await page.setViewportSize({ width, height });
    for (const name of PAGES) {
      const before = await manual(page).locator("h2").allInnerTexts();
      await page.goto(`${site}#/help/${name}`);
      await expect(manual(page).locator("article h2")).not.toHaveText(before[0] ?? "");
      expect(await manual(page).evaluate((pane) => pane.scrollWidth - pane.clientWidth), name).toBe(0);
    }
  });
}

test("axe-core finds nothing in the manual", async ({ bench, page, site }) => {
  await bench.pause();
  await page.goto(`${site}#/help/boards/parts`);
  await standsAt(page, "Parts");
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme });
    expect((await new AxeBuilder({ page }).include(".help").analyze()).violations).toEqual([]);
  }
});

test("the manual and the gallery open offline, though never opened before", async ({ bench, page, context, site }) => {
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await context.setOffline(true);
  await page.goto(`${site}#/help/findings/ghosting`);
  await page.reload();
  await standsAt(page, "ghosting");
  await bench.runsPast(0);
  await page.goto(`${site}#/examples`);
  await page.locator(".example img").first().evaluate((image: HTMLImageElement) => image.decode());
});

test("segscope serve has the manual and the gallery", async ({ page }) => {
  const server = spawn(PROGRAM, ["serve", "--port", "0", "--site", join(ROOT, "dist")]);
  try {
    const [line] = (await once(server.stdout, "data")) as [Buffer];
    const site = /http:\S+/.exec(line.toString())?.[0] ?? "";
    await page.goto(`${site}#/help/glass/thresholds`);
    await standsAt(page, "Thresholds");
    await page.goto(`${site}#/examples`);
    await page.locator(".example img").first().evaluate((image: HTMLImageElement) => image.decode());
  } finally {
    server.kill();
  }
});

test.describe("with no service worker", () => {
  test.use({ serviceWorkers: "block" });

  test("a manual that does not come is explained, and can be tried again", async ({ page, context, site }) => {
    await context.route(/manual\.json/, (route) => route.abort());
    await page.goto(`${site}#/help/boards/fuses`);
    await expect(manual(page).getByRole("alert")).toContainText("manual.json: the server does not answer");
    await context.unroute(/manual\.json/);
    await page.getByRole("button", { name: "Try again" }).click();
    await standsAt(page, "Fuses");
  });
});
