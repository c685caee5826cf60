// Usage: node one-question.js SPEC OPTIONS_AS_JSON. One analysis on one thread, in a process of its own, so that its
// time is that of cold code and the peak of memory is its own.
import { analyze, design } from "../build/dist/index.js";

const [spec, json] = process.argv.slice(2);
const { against, ...options } = JSON.parse(json);
let expected;
const start = performance.now();
await analyze(design(spec), {
  ...options,
  against: against && design(against),
  method: "exhaustive",
  threads: 1,
  onPlan: ({ seconds }) => (expected = seconds),
});
const seconds = (performance.now() - start) / 1000;
console.log(JSON.stringify({ seconds, expected, megabytes: process.resourceUsage().maxRSS / 1024 }));
