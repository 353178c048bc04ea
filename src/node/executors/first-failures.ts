/** A program is given up on after this many runs, if each failed as the first did. */
export const FIRST_RUNS = 10;
/** Time for those rows to reach the driver, so that a run always stops with the same rows. */
const HANDOVER_MS = 50;

/** An error text often quotes the row's numbers. */
function kindOf(fault: string): string {
  return fault.replace(/[-+]?\d[\d.]*(e[-+]?\d+)?/gi, "#").slice(-120);
}

/** Watches a program's first runs, in the order in which they were asked for, so that timing has no say. */
export class FirstFailures {
  private asked = 0;
  private noteSuccess: (commonFault: undefined) => void = () => {};
  /** One good run among the first settles the matter, without waiting for one before it that hangs. */
  private readonly firstSuccess = new Promise<undefined>((resolve) => {
    this.noteSuccess = resolve;
  });
  /** The first run's fault, while every run so far has failed like it. */
  private commonFault: Promise<string | undefined> = Promise.resolve(undefined);

  constructor(private readonly giveUp: (fault: string) => void) {}

  /** Resolves when a run's result may be used. After giving up, those beyond the first runs never may. */
  async admit(fault: Promise<string | undefined>): Promise<void> {
    const place = ++this.asked;
    if (place > FIRST_RUNS) {
      const [common] = await Promise.all([this.commonFault, fault]);
      return common === undefined ? undefined : new Promise(() => {});
    }
    const inOrder = Promise.all([this.commonFault, fault]).then(([common, own]) => {
      if (place === 1) return own;
      return common !== undefined && own !== undefined && kindOf(common) === kindOf(own) ? common : undefined;
    });
    this.commonFault = Promise.race([inOrder, this.firstSuccess]);
    const { commonFault } = this;
    commonFault.catch(() => {});
    if ((await fault) === undefined) this.noteSuccess(undefined);
    const common = await commonFault;
    if (place === FIRST_RUNS && common !== undefined) setTimeout(() => this.giveUp(common), HANDOVER_MS);
  }
}
