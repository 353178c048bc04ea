import type { LoadCase } from "../../problem/problem.js";
import { AlreadyReported } from "../mistakes.js";

/**
 * The load case for which names are being built. Whatever reads nothing that a case gives is the same in all of
 * them, and is built once.
 */
export class CaseContext {
  /** Undefined where one value must serve all cases, and in a study that has none. */
  current: string | undefined;
  /** Whether the work in hand has read anything that differs between the cases. */
  differs = false;
  /** Whether the study states the cases' shares. */
  hasShares = false;
  /** The names that the cases give. */
  readonly givenNames = new Set<string>();

  constructor(readonly all: readonly LoadCase[] = []) {}

  /** The case that a quantity made now belongs to. */
  get owner(): string | undefined {
    return this.differs ? this.current : undefined;
  }

  /** Does some work in one case. What it reads does not count for the work around it. */
  within<T>(name: string | undefined, work: () => T): { value: T; differs: boolean } {
    const { current, differs } = this;
    [this.current, this.differs] = [name, false];
    try {
      const value = work();
      return { value, differs: this.differs };
    } finally {
      [this.current, this.differs] = [current, differs];
    }
  }

  /** For what cannot differ between the cases, such as a variable's bounds. */
  outside<T>(work: () => T): T {
    return this.within(undefined, work).value;
  }

  /** A result for each case; or one that has no case, if the work is the same in all. */
  inEach<T>(work: () => T): [loadCase: string | undefined, value: T][] {
    const first = this.within(this.all.at(0)?.name, work);
    if (!first.differs) return [[undefined, first.value]];
    return this.all.map(({ name }, index) => [
      name,
      index === 0 ? first.value : this.within(name, work).value,
    ]);
  }
}

/**
 * Keeps what was built under a name: once if it is the same in all cases, and else once for each. What could not be
 * built has its mistake on record, and throws AlreadyReported whenever it is asked for.
 */
export class CaseMemo<T extends object> {
  /** By `case@name`, where the case is empty for what all share. */
  private readonly kept = new Map<string, T | "failed">();

  constructor(private readonly cases: CaseContext) {}

  get(name: string): T | undefined {
    const shared = this.kept.get(`@${name}`);
    const known = shared ?? this.kept.get(`${this.cases.current ?? ""}@${name}`);
    if (known && !shared) this.cases.differs = true;
    if (known === "failed") throw new AlreadyReported();
    return known;
  }

  /** What is kept, or else what `make` gives, which is undefined after a mistake. */
  once(name: string, make: () => T | undefined): T {
    const known = this.get(name);
    if (known) return known;
    const { value, differs } = this.cases.within(this.cases.current, make);
    const owner = differs ? this.cases.current : undefined;
    this.kept.set(`${owner ?? ""}@${name}`, value ?? "failed");
    this.cases.differs ||= differs;
    if (!value) throw new AlreadyReported();
    return value;
  }
}
