import type { LoadCase } from "../../problem/problem.js";

/** What some work gave, and whether it read anything that differs between the cases. */
export interface Traced<T> {
  value: T;
  differs: boolean;
}

/**
 * The load case for which names are being built. Whatever reads nothing that a case gives is the same in all of
 * them, and is built once.
 */
export class CaseContext {
  /** Undefined where one value must serve all cases, and in a study that has none. */
  current: string | undefined;
  /** Whether the work in hand has read anything that differs between the cases. */
  differs = false;
  /** The names that the cases give. */
  readonly givenNames = new Set<string>();

  constructor(readonly all: readonly LoadCase[] = []) {}

  /** The case that a quantity made now belongs to. */
  get owner(): string | undefined {
    return this.differs ? this.current : undefined;
  }

  has(name: string): boolean {
    return this.all.some((each) => each.name === name);
  }

  /** Does some work in one case. What it reads does not count for the work around it. */
  within<T>(name: string | undefined, work: () => T): Traced<T> {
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

/** Keeps what was built under a name: once if it is the same in all cases, and else once for each. */
export class CaseMemo<T> {
  private readonly byCase = new Map<string | undefined, Map<string, T>>();

  constructor(private readonly cases: CaseContext) {}

  get(name: string): T | undefined {
    const shared = this.byCase.get(undefined)?.get(name);
    if (shared !== undefined) return shared;
    const own = this.byCase.get(this.cases.current)?.get(name);
    if (own !== undefined) this.cases.differs = true;
    return own;
  }

  /** What is kept, or else what `make` gives. */
  once(name: string, make: () => T): T {
    const known = this.get(name);
    if (known !== undefined) return known;
    const { value, differs } = this.cases.within(this.cases.current, make);
    const owner = differs ? this.cases.current : undefined;
    this.byCase.set(owner, (this.byCase.get(owner) ?? new Map()).set(name, value));
    this.cases.differs ||= differs;
    return value;
  }
}
