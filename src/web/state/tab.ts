import type { PageAssets } from "../../report/page/page.js";
import { Checker, Runner, type StartWorker } from "../workers/clients.js";
import { correctAddress, goTo, readAddress } from "./address.js";
import { describeRefusal } from "./keeper.js";
import type { Change } from "./store.js";
import { changes, type Listed, listWork, loadWork, removeWork, type Stored } from "./store.js";
import { mapFiles, type Work } from "./work.js";
import { type Surroundings, Workspace } from "./workspace.js";

export interface Notice {
  text: string;
  actions?: { label: string; run(): void }[];
}

export interface RecentWork extends Omit<Listed, "revision"> {
  /** This tab alone has it as it is. */
  isUnstored?: boolean;
  isRunning?: boolean;
}

/** One page in a browser: the piece of work in view, and those that are still busy behind it. */
export class Tab implements Surroundings {
  current: Workspace | undefined;
  notices: Notice[] = [];
  /** The latest first. It is up to date only while the start page is shown. */
  recent: RecentWork[] = [];
  /** How many pieces only a newer tribopt can read. */
  newerCount = 0;
  onChange: () => void = () => {};
  readonly checker: Checker;
  private storeProblem: string | undefined;
  private readonly open = new Set<Workspace>();

  constructor(
    private readonly start: StartWorker,
    private readonly assets: PageAssets,
  ) {
    this.checker = new Checker(start);
    changes.onmessage = async ({ data: { id, isRemoval } }: MessageEvent<Change>) => {
      await this.withId(id)?.keeper.follow();
      if (isRemoval) await this.useNewRoom(id);
      if (this.isOnStartPage) this.listRecent();
    };
  }

  get isOnStartPage(): boolean {
    return !this.current || (readAddress().screen ?? "questions") === "questions";
  }

  /** What is not kept, of any open work. */
  get problems(): string[] {
    const ofWork = [...this.open].flatMap((workspace) => {
      const { problem } = workspace.keeper;
      return problem === undefined ? [] : [this.about(workspace, problem)];
    });
    return ofWork.length > 0 || !this.storeProblem ? ofWork : [this.storeProblem];
  }

  /** Closing the page now would lose something. */
  get isAtRisk(): boolean {
    return [...this.open].some(({ running, keeper }) => running || keeper.isAtRisk);
  }

  isInView(workspace: Workspace): boolean {
    return workspace === this.current && !this.isOnStartPage;
  }

  newRunner(): Runner {
    return new Runner(this.start, this.assets);
  }

  notify(text: string, actions?: Notice["actions"]): void {
    this.notices = [...this.notices.filter((notice) => notice.text !== text), { text, actions }];
    this.onChange();
  }

  /** Without one, all of them. */
  dismiss(notice?: Notice): void {
    this.notices = this.notices.filter((each) => notice && each !== notice);
    this.onChange();
  }

  tell(workspace: Workspace, text: string, actions?: Notice["actions"]): void {
    if (this.open.has(workspace)) this.notify(this.about(workspace, text), actions);
  }

  onNewId(workspace: Workspace): void {
    if (workspace === this.current) correctAddress(workspace.keeper.id);
  }

  /** Adds a piece of work, and shows it once the store has taken or refused it. */
  async add(work: Work, show = (id: string): void => goTo("form", id)): Promise<Workspace> {
    const workspace = new Workspace(work, this);
    this.open.add(workspace);
    await workspace.keep({});
    show(workspace.keeper.id);
    this.show(workspace);
    return workspace;
  }

  /** As `add`. Whoever has worked on a study of this name before is told where that work is. */
  async addAnother(work: Work, show?: (id: string) => void): Promise<Workspace> {
    const { fileName } = work.study;
    const namesake = (await this.listRecent()).find((each) => each.work.study.fileName === fileName);
    const workspace = await this.add(work, show);
    if (namesake) {
      const back = { label: "Go to that", run: () => goTo("form", namesake.id) };
      this.notify(`This is new work. Your earlier work on ${fileName} is kept, with its tables and answer.`, [
        back,
      ]);
    }
    return workspace;
  }

  /** Shows the work and the screen that the address names. */
  async followAddress(): Promise<void> {
    const { id } = readAddress();
    const found = id === undefined ? this.current : (this.withId(id) ?? (await this.load(id)));
    if (readAddress().id !== id) return;
    if (found) this.show(found instanceof Workspace ? found : this.openStored(found));
    else if (id !== undefined) this.notify("That work is not in this browser. It may have been removed.");
    if (id !== this.current?.keeper.id)
      correctAddress(this.current?.keeper.id, found ? undefined : "questions");
    if (this.isOnStartPage) await this.listRecent();
    this.onChange();
  }

  async listRecent(): Promise<RecentWork[]> {
    const listed = await this.fromStore(listWork);
    const byId = new Map<string, RecentWork>(listed?.pieces.map((piece) => [piece.id, piece]));
    for (const { keeper, work, running } of this.open) {
      const { id, isStored } = keeper;
      const stored = byId.get(id);
      if (stored && isStored) byId.set(id, { ...stored, isRunning: running !== undefined });
      else if (!isStored)
        byId.set(id, {
          id,
          changedAt: Date.now(),
          work: mapFiles(work, () => ""),
          isUnstored: keeper.isAtRisk,
        });
    }
    this.recent = [...byId.values()].sort((a, b) => b.changedAt - a.changedAt);
    this.newerCount = listed?.newerCount ?? 0;
    this.onChange();
    return this.recent;
  }

  async remove(id: string): Promise<void> {
    const workspace = this.withId(id);
    if (workspace) this.close(workspace);
    await this.fromStore(() => removeWork(id));
    correctAddress(this.current?.keeper.id);
    await this.useNewRoom(id);
    await this.listRecent();
  }

  /** The page is closing. */
  leave(): void {
    for (const { keeper } of this.open) keeper.leave();
  }

  /** Undefined where the browser refuses, which the page then says. */
  async fromStore<Result>(step: () => Promise<Result>): Promise<Result | undefined> {
    try {
      return await step();
    } catch (error) {
      this.storeProblem = describeRefusal(error, "your work");
      this.onChange();
      return undefined;
    }
  }

  /** There may now be room for what the browser has refused. */
  private async useNewRoom(removedId: string): Promise<void> {
    for (const { keeper } of this.open)
      if (keeper.isAtRisk && keeper.id !== removedId) await keeper.change({});
  }

  private load(id: string): Promise<Stored | undefined> {
    return this.fromStore(() => loadWork(id));
  }

  private withId(id: string): Workspace | undefined {
    return [...this.open].find(({ keeper }) => keeper.id === id);
  }

  private about(workspace: Workspace, text: string): string {
    return this.isInView(workspace) ? text : `${workspace.work.study.fileName}: ${text}`;
  }

  private openStored(stored: Stored): Workspace {
    const workspace = this.withId(stored.id) ?? new Workspace(stored, this);
    this.open.add(workspace);
    // Another tab may have written while this one was reading.
    workspace.keeper.follow();
    return workspace;
  }

  /** Other work stays open while it runs, or while the store lacks some of it. */
  private show(workspace: Workspace): void {
    if (workspace === this.current) return;
    if (this.current) this.notices = [];
    this.current = workspace;
    for (const other of this.open) {
      const isBusy = other.running !== undefined || other.isAboutToRun || !other.keeper.isStored;
      if (other !== workspace && !isBusy) this.close(other);
    }
    this.onChange();
  }

  private close(workspace: Workspace): void {
    this.open.delete(workspace);
    if (workspace === this.current) this.current = undefined;
    workspace.close();
  }
}
