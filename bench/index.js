// Usage: npm run bench [-- topic...]. Prints Markdown. Run it with nothing else busy.
import { availableParallelism, cpus } from "node:os";

/** Each topic is a module here that exports `title` and `run`. */
const TOPICS = [
  "sweeps",
  "questions",
  "scaling",
  "cold",
  "queue",
  "cells",
  "symbolic",
  "proofs",
  "sampling",
  "cost",
  "faults",
  "explore",
  "approximate",
  "as-bind",
  "apps",
  "networks",
  "browser",
];

const asked = process.argv.slice(2);
const unknown = asked.find((topic) => !TOPICS.includes(topic));
if (unknown) throw new Error(`there is no topic "${unknown}"; the topics are ${TOPICS.join(", ")}`);

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
for (const topic of asked.length > 0 ? asked : TOPICS) {
  const { title, run } = await import(topic === "as-bind" ? "./as-bind/index.js" : `./${topic}.js`);
  console.log(`\n## ${title}\n`);
  await run();
}
