import { randomBytes } from "node:crypto";
import {
  mkdirSync,
  readdirSync,
  readFileSync,
  rmdirSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { hostname } from "node:os";
import { dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { refuseFile } from "../../study/mistakes.js";

/** All that a claim says is in its name, so that it is never seen half written: pid, start time, nonce, host. */
const CLAIM = /^\.tribopt-lock-(\d+)-(\d*)-[0-9a-f]+-(.*)$/;
const HOST = hostname()
  .replace(/[^\w.-]/g, "_")
  .slice(0, 64);
const TOUCH_INTERVAL_MS = 5000;
/** A run on another machine is taken for dead once it has not touched its claim for this long. */
const SILENCE_MS = 60_000;
/** So is one on this machine whose process id may be another's by now. It may be suspended, so it gets longer. */
const LOCAL_SILENCE_MS = 3_600_000;
const ATTEMPTS = 4;

/** On Linux, tells a live process from a dead one, reaped or not, and from a later one with its pid. */
function startTimeOf(pid: number): string {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, "utf8")
      .replace(/^.*\) /s, "")
      .split(" ");
    return fields[0] === "Z" ? "" : fields[19];
  } catch {
    return "";
  }
}

function isRunning(pid: number, startTime: string, silentMs: number): boolean {
  let isForeign = false;
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EPERM") return false;
    isForeign = true;
  }
  const actualStart = startTimeOf(pid);
  // There may be no /proc, or it may hide the processes of other users.
  const isUnknown = startTime === "" || (isForeign && actualStart === "");
  return isUnknown ? silentMs < LOCAL_SILENCE_MS : actualStart === startTime;
}

/** Finds the claim of another live run in the folder, and removes those of dead ones. */
function findRival(folder: string, ownClaim: string): { name: string; owner: string } | undefined {
  for (const name of readdirSync(folder)) {
    const [, pid, startTime, host] = CLAIM.exec(name) ?? [];
    const claim = join(folder, name);
    if (pid === undefined || claim === ownClaim) continue;
    const silentMs = Date.now() - (statSync(claim, { throwIfNoEntry: false })?.mtimeMs ?? 0);
    if (host === HOST ? isRunning(Number(pid), startTime, silentMs) : silentMs < SILENCE_MS)
      return { name, owner: `process ${pid} on ${host}` };
    rmSync(claim, { force: true });
  }
  return undefined;
}

/** Removes `folder` and those above it up to `topmost`, as far as they are empty. */
function removeEmpty(folder: string, topmost: string): void {
  try {
    for (let each = folder; each.startsWith(topmost); each = dirname(each)) rmdirSync(each);
  } catch {
    // There is something in it.
  }
}

function keepFresh(claim: string): NodeJS.Timeout {
  const touch = (): void => {
    try {
      utimesSync(claim, new Date(), new Date());
    } catch {
      // The folder is gone or out of reach; writing the results will say so.
    }
  };
  return setInterval(touch, TOUCH_INTERVAL_MS).unref();
}

/**
 * Makes a results folder this run's alone, until the function that it gives is called. Each run first states its
 * claim and then looks for others, so of two that start together at least one sees the other.
 */
export async function lockFolder(typedFolder: string): Promise<() => void> {
  const folder = resolve(typedFolder);
  const made = mkdirSync(folder, { recursive: true });
  const nonce = randomBytes(4).toString("hex");
  const claim = join(folder, `.tribopt-lock-${process.pid}-${startTimeOf(process.pid)}-${nonce}-${HOST}`);
  for (let attempt = 1; ; attempt++) {
    writeFileSync(claim, "");
    const rival = findRival(folder, claim);
    if (rival === undefined) break;
    rmSync(claim, { force: true });
    if (attempt === ATTEMPTS) {
      const cause = `another run is writing to this folder (${rival.owner})`;
      const mend = `Wait for it, or choose another folder with --out. If that is no run of tribopt, delete ${join(typedFolder, rival.name)}.`;
      refuseFile(typedFolder, cause, mend);
    }
    await sleep(Math.random() * 50);
  }
  const timer = keepFresh(claim);
  return () => {
    clearInterval(timer);
    rmSync(claim, { force: true });
    if (made) removeEmpty(folder, made);
  };
}
