// What the first release stored in the browser. `links.spec.ts` and `code.spec.ts` open its drafts and its code.

import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { expect, test } from "./fixtures.js";

const frozen = (name: string): string => readFileSync(new URL(`frozen/${name}`, import.meta.url), "utf8");

async function plant(page: Page, storage: "localStorage" | "sessionStorage", key: string, text: string): Promise<void> {
  await page.addInitScript((item) => window[item.storage].setItem(item.key, item.text), { storage, key, text });
}

test("lesson progress of format 1 keeps every step that was passed", async ({ bench, page }) => {
  await plant(page, "localStorage", "segscope-lessons", frozen("progress-1.json"));
  await page.reload();
  await bench.openTab("Lesson");
  await expect(page.locator(".lesson-list .lesson-done")).toHaveCount(9);
});

test("saved work of format 1 brings back its sample, with the code in view", async ({ page, site }) => {
  await plant(page, "localStorage", "segscope.work", frozen("work-1-sample.json"));
  await page.goto(site);
  await expect(page.getByRole("button", { name: "Hold" })).toBeVisible();
  await expect(page.getByRole("textbox", { name: "Source of voltmeter" })).toBeVisible();
});

test("changes to a link, saved in format 1, open in place of that link", async ({ page, site }) => {
  const work = frozen("work-1-link.json");
  await plant(page, "sessionStorage", "segscope.work", work);
  await page.goto(`${site}#${(JSON.parse(work) as { based_on: string }).based_on}`);
  await page.reload();
  // The link itself has a board without buttons.
  await expect(page.getByRole("button", { name: "Hold" })).toBeVisible();
});
