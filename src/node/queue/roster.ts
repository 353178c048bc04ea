import type { Heartbeat } from "./protocol.js";

/** A worker answers each second; one that has missed this many is gone. */
const MISSED_HEARTBEATS = 5;

/** The workers that answer a run. It counts announcements and not time, so a busy spell here loses none of them. */
export class Roster {
  private readonly members = new Map<string, Heartbeat & { missed: number }>();

  get slots(): number {
    return [...this.members.values()].reduce((sum, member) => sum + member.slots, 0);
  }

  /** Why some of the workers take no part, a sentence each. */
  get refusals(): string[] {
    const sentences = [...this.members.values()].flatMap(({ host, refusal }) =>
      refusal === undefined ? [] : `A worker on ${host} cannot take this run: ${refusal}.`,
    );
    return [...new Set(sentences)];
  }

  hear(heartbeat: Heartbeat): void {
    this.members.set(heartbeat.workerId, { ...heartbeat, missed: 0 });
  }

  /** Call it with each announcement. */
  age(): void {
    for (const [workerId, member] of this.members) {
      if (++member.missed > MISSED_HEARTBEATS) this.members.delete(workerId);
    }
  }
}
