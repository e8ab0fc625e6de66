// What a person would find wrong with the screen: a covered control, cut text, a pane out of view.

import type { Page } from "@playwright/test";

/** Runs in the page. What a pane can scroll to is scrolled to, and then put back. */
function look(): string[] {
  const faults: string[] = [];
  const name = (element: Element): string =>
    `${element.tagName.toLowerCase()} "${(element.getAttribute("aria-label") ?? element.textContent).trim().slice(0, 40)}"`;
  const isSeen = (element: Element): boolean => element.checkVisibility({ opacityProperty: true, visibilityProperty: true });
  const lineage = (element: Element | null): Element[] => (element ? [element, ...lineage(element.parentElement)] : []);
  const scrolls = (overflow: string): boolean => overflow === "auto" || overflow === "scroll";
  const root = document.querySelector("dialog:modal") ?? document.body;

  const controls = "button, a[href], select, input, textarea, summary, label.button, [role=separator]";
  for (const control of [...root.querySelectorAll(controls)].filter(isSeen)) {
    const boxes = lineage(control.parentElement).filter((box) => scrolls(getComputedStyle(box).overflowY));
    const places = boxes.map((box) => [box.scrollLeft, box.scrollTop] as const);
    const centre = (): [number, number] => {
      const { x, y, width, height } = control.getClientRects()[0]!;
      return [x + width / 2, y + height / 2];
    };
    for (const box of boxes) {
      const { x, y, width, height } = box.getBoundingClientRect();
      box.scrollBy(centre()[0] - x - width / 2, centre()[1] - y - height / 2);
    }
    const top = document.elementFromPoint(...centre());
    if (!control.contains(top)) faults.push(`${name(control)} is ${top ? `under ${name(top)}` : "off the screen"}`);
    boxes.forEach((box, index) => box.scrollTo(...places[index]!));
  }

  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  const range = document.createRange();
  while (walker.nextNode()) {
    const holder = walker.currentNode.parentElement!;
    if (!walker.currentNode.textContent?.trim() || !isSeen(holder) || holder.closest("select, textarea")) continue;
    range.selectNode(walker.currentNode);
    const text = range.getBoundingClientRect();
    if (text.width === 0) continue;
    for (const [overflow, start, end] of [["overflowX", "left", "right"], ["overflowY", "top", "bottom"]] as const) {
      // A line's box is a little higher than its letters.
      const slack = overflow === "overflowX" ? 1 : 3;
      for (const box of lineage(holder)) {
        const mode = getComputedStyle(box)[overflow];
        if (scrolls(mode)) break;
        if (mode === "visible" && !box.matches(".pane, button, .shell, .embed")) continue;
        const edge = box.getBoundingClientRect();
        if (text[start] < edge[start] - slack || text[end] > edge[end] + slack) faults.push(`${name(holder)} is cut off`);
      }
    }
  }

  const pen = document.createElement("canvas").getContext("2d")!;
  const ARROW_PX = 16;
  for (const select of [...root.querySelectorAll("select")].filter(isSeen)) {
    const style = getComputedStyle(select);
    pen.font = `${style.fontSize} ${style.fontFamily}`;
    if (pen.measureText(select.value).width > select.clientWidth - ARROW_PX) faults.push(`${name(select)} is cut off`);
  }
  return [...new Set(faults)];
}

/** Runs in the page. */
function lookAtWhole(selectors: string[]): string[] {
  const faults: string[] = [];
  for (const box of [document.documentElement, document.querySelector("main")!]) {
    if (box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth + 1) faults.push("the window scrolls");
  }
  const INSET_PX = 5;
  for (const selector of selectors) {
    const element = document.querySelector(selector);
    const { left, top, right, bottom, width, height } = element?.getBoundingClientRect() ?? new DOMRect();
    const corners = [left + INSET_PX, right - INSET_PX].flatMap((x) =>
      [top + INSET_PX, bottom - INSET_PX].map((y) => document.elementFromPoint(x, y)),
    );
    const isInView = (corner: Element | null): boolean => element!.contains(corner) || !!corner?.closest(".scope-state");
    if (width < 60 || height < 16 || !corners.every(isInView)) faults.push(`${selector} is not whole`);
  }
  return faults;
}

/** `whole` has the selectors of what must be in view from corner to corner. */
export async function faultsInSight(page: Page, whole: string[]): Promise<string[]> {
  return [...(await page.evaluate(look)), ...(await page.evaluate(lookAtWhole, whole))];
}
