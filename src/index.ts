// The library for Node. Whatever is exported here is a promise to users, so nothing is exported in passing.
export { evaluateModel, loadStudy, runStudy } from "./node/library.js";
export type { RunOptions } from "./node/run-study.js";
export * from "./run/exports.js";
export type { LoadOptions } from "./run/load-study.js";
