// The script of a thread that scores candidates. It stands apart from the engine's, since it holds the catalogue.
import type { Circuit } from "../../circuit/circuit.js";
import type { Combination } from "./patterns.js";
import { score, type Scoring } from "./score.js";

export type Order = { readonly scoring: Scoring } | { readonly name: string; readonly source: Combination | Circuit };

const port = globalThis.process?.getBuiltinModule?.("node:worker_threads").parentPort ?? globalThis;
let scoring: Scoring;

async function obey(order: Order): Promise<void> {
  if ("scoring" in order) scoring = order.scoring;
  else port.postMessage(await score(order.name, order.source, scoring));
}

(port as EventTarget).addEventListener("message", (event) => void obey((event as MessageEvent<Order>).data));
