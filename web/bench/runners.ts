// Runs in an empty page beside the site, and drives the site's worker and the peer's.

import type { Workload } from "./workloads.js";

export interface Runner {
  load(workload: Workload): Promise<void>;
  /** Runs flat out for this much wall time, and gives the simulated seconds since the load. */
  run(milliseconds: number): Promise<number>;
}

declare global {
  var runners: Record<"segscope" | "avr8js", Runner>;
}

/** What `web/src/benchmark.rs` exports. */
interface Bindings {
  default(options: { module_or_path: string }): Promise<unknown>;
  benchmarkCommand(name: "open" | "fastest" | "run" | "pause" | "moment" | "drawn", link: string): unknown;
  benchmarkEvent(message: unknown): [name: string, content: number | string | null] | undefined;
}

/** Talks to the site's worker, as the page does. */
async function connect() {
  const page = new DOMParser().parseFromString(await (await fetch("./")).text(), "text/html");
  const { bindings = "", module = "" } = page.getElementById("start")!.dataset;
  const app: Bindings = await import(bindings);
  await app.default({ module_or_path: module });
  const worker = new Worker("start.js", { type: "module" });
  const send = (name: Parameters<Bindings["benchmarkCommand"]>[0], link = ""): void =>
    worker.postMessage(app.benchmarkCommand(name, link));
  const hear = (wanted: string): Promise<unknown> =>
    new Promise((resolve, reject) => {
      worker.onerror = (error) => reject(new Error(error.message));
      worker.onmessage = ({ data }) => {
        const [name, content] = app.benchmarkEvent(data) ?? [];
        if (name === "snapshot") requestAnimationFrame(() => send("drawn"));
        if (name === "refused") reject(new Error(String(content)));
        if (name === wanted) resolve(content);
      };
    });
  worker.postMessage([bindings, module]);
  await hear("ready");
  return { send, hear };
}

function segscope(): Runner {
  const connected = connect();
  return {
    async load({ link }) {
      const { send, hear } = await connected;
      send("open", link);
      await hear("started");
      send("fastest");
    },
    async run(milliseconds) {
      const { send, hear } = await connected;
      send("run");
      await new Promise((resolve) => setTimeout(resolve, milliseconds));
      send("pause");
      // The answer tells the very moment of the pause, which a snapshot may be too old to.
      send("moment");
      return Number(await hear("moment"));
    },
  };
}

function avr8js(): Runner {
  const worker = new Worker("avr8js-worker.js");
  const ask = (message: Workload | number): Promise<number> =>
    new Promise((resolve, reject) => {
      worker.onerror = (error) => reject(new Error(error.message));
      worker.onmessage = ({ data }) => resolve(data);
      worker.postMessage(message);
    });
  return { load: async (workload) => void (await ask(workload)), run: ask };
}

globalThis.runners = { segscope: segscope(), avr8js: avr8js() };
