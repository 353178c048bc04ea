// tribopt/core: the library for any JavaScript host. Whatever is exported here is a promise to users.
export * from "./run/exports.js";
export {
  type CoreLoadOptions as LoadOptions,
  type CoreRunOptions as RunOptions,
  evaluateModel,
  loadStudy,
  runStudy,
} from "./run/portable-library.js";
