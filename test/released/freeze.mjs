// Stores what a built release writes for the studies in a folder such as v1/. Run it once for each new format:
//   node test/released/freeze.mjs RELEASE/dist/index.js test/released/v2
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";

const [library, samples] = process.argv.slice(2);
const { runStudy } = await import(pathToFileURL(resolve(library)).href);

/** For each run to interrupt, where to do so. */
const INTERRUPTIONS = {
  sampling: ({ evaluations }) => evaluations > 350_000,
  search: ({ step }) => step === 5,
  program: ({ evaluations }) => evaluations >= 2,
};
/** Any task may be missing from a checkpoint. Of those above this many bytes, only the last is worth committing. */
const LARGE_RECORD = 30_000;

// A checkpoint keeps a task only if it was slow and keeping it is cheap. On this clock that holds for all.
let now = 0;
performance.now = () => ++now;

function thinned(checkpoint) {
  const header = checkpoint.subarray(0, checkpoint.indexOf("\n") + 1);
  const records = [];
  for (let start = header.length; start < checkpoint.length; start += records.at(-1).length)
    records.push(checkpoint.subarray(start, start + 24 + checkpoint.readUInt32LE(start)));
  const lastLarge = records.findLast(({ length }) => length > LARGE_RECORD);
  return Buffer.concat([
    header,
    ...records.filter((each) => each.length <= LARGE_RECORD || each === lastLarge),
  ]);
}

function run(name, options) {
  return runStudy(join(samples, name, "study.yaml"), { workers: 1, report: false, ...options });
}

for (const name of ["design", "calibration"]) await run(name, { out: join(samples, name, "out") });

for (const [name, isDue] of Object.entries(INTERRUPTIONS)) {
  const out = mkdtempSync(join(tmpdir(), "tribopt-"));
  const interruption = new AbortController();
  function onProgress(progress) {
    now += 1000;
    if (isDue(progress)) interruption.abort();
  }
  await run(name, { out, signal: interruption.signal, onProgress });
  const checkpoint = readFileSync(join(out, ".tribopt-checkpoint"));
  writeFileSync(join(samples, name, "checkpoint.gz"), gzipSync(thinned(checkpoint)));
  rmSync(out, { recursive: true });
}
