import * as z from "zod";
import type { RunIdentity } from "./identity.js";

export const CHECKPOINT_FORMAT = 1;

/** A checkpoint's first line. The log follows it. */
const headerSchema = z.object({
  format: z.literal(CHECKPOINT_FORMAT),
  runId: z.uuid(),
  version: z.string(),
  study: z.string(),
  seed: z.number(),
  overrides: z.string(),
  files: z.array(z.tuple([z.string(), z.string()])),
});

export interface Header {
  /** Undefined if the line is damaged, or of another format. */
  run?: RunIdentity & { runId: string };
  format?: number;
}

export function headerLine(runId: string, identity: RunIdentity): string {
  return `${JSON.stringify({ format: CHECKPOINT_FORMAT, runId, ...identity })}\n`;
}

export function parseHeader(line: string): Header {
  try {
    const content = JSON.parse(line);
    const format = typeof content.format === "number" ? content.format : undefined;
    return { run: headerSchema.safeParse(content).data, format };
  } catch {
    return {};
  }
}
