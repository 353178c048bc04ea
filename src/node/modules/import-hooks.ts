// How the imports of a user's module are resolved. Node loads this file as dist/import-hooks.js, on a thread of
// its own, where it has no hooks that run in place.
import type { ResolveFnOutput, ResolveHookContext } from "node:module";
import { pathToFileURL } from "node:url";
import { packageFile } from "../files/package-files.js";

/** Node keeps a module for ever under its URL, so each version of a model is imported with a query of its own. */
export const VERSION_QUERY = "?tribopt-version=";

type NextResolve<Result> = (specifier: string, context: ResolveHookContext) => Result;

/** Where no tribopt is installed beside a module, its import gets the one that is running. */
function runningLibrary(specifier: string, failure: unknown): ResolveFnOutput {
  if (specifier !== "tribopt") throw failure;
  return { url: pathToFileURL(packageFile("dist/index.js")).href, shortCircuit: true };
}

/** The files that a model imports by a relative path belong to its version. `require` knows no queries. */
function inParentsVersion(
  found: ResolveFnOutput,
  specifier: string,
  { parentURL, conditions }: ResolveHookContext,
): ResolveFnOutput {
  const query = parentURL?.includes(VERSION_QUERY) ? new URL(parentURL).search : "";
  const isOwnFile = specifier.startsWith(".") && !/[?#]/.test(found.url);
  return isOwnFile && [...conditions].includes("import") ? { ...found, url: found.url + query } : found;
}

/** For `module.registerHooks`. */
export function resolveInPlace(
  specifier: string,
  context: ResolveHookContext,
  next: NextResolve<ResolveFnOutput>,
): ResolveFnOutput {
  try {
    return inParentsVersion(next(specifier, context), specifier, context);
  } catch (failure) {
    return runningLibrary(specifier, failure);
  }
}

/** For `module.register`. */
export async function resolve(
  specifier: string,
  context: ResolveHookContext,
  next: NextResolve<Promise<ResolveFnOutput>>,
): Promise<ResolveFnOutput> {
  try {
    return inParentsVersion(await next(specifier, context), specifier, context);
  } catch (failure) {
    return runningLibrary(specifier, failure);
  }
}
