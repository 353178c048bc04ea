import { withPin } from "../../report/browser/comparison.js";
import type { Pin } from "../../report/pins.js";
import { ProgressText } from "../../run/progress-text.js";
import { isSameStudy, type StudyFile } from "../study-file.js";
import { Editor } from "../text/editor.js";
import { type Edit, inTurn } from "../text/edits.js";
import { StudyText } from "../text/study-text.js";
import type { CheckResult } from "../workers/check.js";
import type { Checker, Runner } from "../workers/clients.js";
import { Keeper } from "./keeper.js";
import { pinOfRun } from "./pin-of-run.js";
import type { Stored } from "./store.js";
import { type Answer, type Work, withAnswer } from "./work.js";

/** A check waits this long for a further keystroke. */
const CHECK_DELAY_MS = 150;
/** The last check's result stays in view this long after an edit, so that the status does not flicker. */
const CHECK_PATIENCE_MS = 700;
/** A run that has not stopped after this long may be given up. */
const STOP_PATIENCE_MS = 4000;

export interface RunState {
  text: string;
  /** Of the step. Undefined where it is not known. */
  share?: number;
  isStopping: boolean;
  isSlowToStop: boolean;
}

export interface Checked extends CheckResult {
  study: StudyFile;
  /** The text that the mistakes' lines refer to. */
  read?: StudyText;
}

/** What a workspace needs of its tab. */
export interface Surroundings {
  checker: Checker;
  newRunner(): Runner;
  onChange(): void;
  isInView(workspace: Workspace): boolean;
  /** Tells the user something about this workspace, which may not be the one in view. */
  tell(about: Workspace, text: string): void;
  onNewId(workspace: Workspace): void;
}

/** One piece of work while it is open in a tab: its editor, its check and its run. The views only read it and call it. */
export class Workspace {
  readonly editor: Editor;
  readonly keeper: Keeper;
  /** The last text that was YAML. The form shows it, and is locked while it is not the current one. */
  readable: StudyText | undefined;
  checked: Checked | undefined;
  /** The check of the last edit is taking long, as it does with a large table. */
  isSlowToCheck = false;
  running: RunState | undefined;
  /** A new one shows only once the store has taken or refused it, so that a reload never loses what was shown. */
  answers: Answer[];
  private readonly runner: Runner;
  private readonly awaitingCheck: ((checked: Checked) => void)[] = [];
  private checkTimer: number | undefined;
  private patienceTimer: number | undefined;

  constructor(
    start: Stored | Work,
    private readonly tab: Surroundings,
  ) {
    this.runner = tab.newRunner();
    this.keeper = new Keeper(start, {
      onSettled: (settled) => {
        this.answers = settled.answers;
        tab.onChange();
      },
      onFollow: () => {
        this.takeStudy(CHECK_DELAY_MS);
        if (tab.isInView(this))
          tab.tell(this, "Another tab has changed this work, and it is shown here as it is now.");
      },
      onCopy: () => {
        tab.onNewId(this);
        tab.tell(
          this,
          "Another tab changed this work at the same time, so this tab goes on with a copy. The start page has both.",
        );
      },
    });
    this.answers = this.work.answers;
    this.editor = new Editor(this.work.study.text, (text) => this.changeStudy({ text }));
    this.takeStudy(0);
  }

  get work(): Work {
    return this.keeper.work;
  }

  get answer(): Answer | undefined {
    return this.answers[0];
  }

  get isChecked(): boolean {
    return this.checked !== undefined && isSameStudy(this.checked.study, this.work.study);
  }

  get isStale(): boolean {
    return this.answer !== undefined && !isSameStudy(this.answer.study, this.work.study);
  }

  /** Run was pressed, and waits for the check. */
  get isAboutToRun(): boolean {
    return this.awaitingCheck.length > 0;
  }

  /** Waits for the check of the study as it stands. */
  currentCheck(): Promise<Checked> {
    if (this.isChecked) return Promise.resolve(this.checked as Checked);
    this.tab.onChange();
    return new Promise((resolve) => this.awaitingCheck.push(resolve));
  }

  async changeStudy(changes: Partial<StudyFile>): Promise<void> {
    const study = { ...this.work.study, ...changes };
    if (isSameStudy(study, this.work.study)) return;
    const written = this.keep({ study });
    this.takeStudy(changes.attachments ? 0 : CHECK_DELAY_MS);
    await written;
  }

  edit(edit: Edit, isTyping = false): void {
    if (this.readable?.text !== this.work.study.text) return;
    try {
      const text = inTurn(edit)(this.readable);
      if (text !== this.readable.text) this.editor.replace(text, isTyping);
    } catch (error) {
      this.tab.tell(this, `${(error as Error).message}. Make it in the text.`);
    }
  }

  pin(pin: Pin): void {
    if (this.answer) this.keep({ pins: withPin(this.work.pins, pinOfRun(pin, this.answer)) });
  }

  keep(changes: Partial<Work>): Promise<void> {
    const written = this.keeper.change(changes);
    this.tab.onChange();
    return written;
  }

  /** Gives whether there is a new answer. */
  async run(): Promise<boolean> {
    if (this.running) return false;
    const { study } = this.work;
    const running: RunState = { text: "Starting…", isStopping: false, isSlowToStop: false };
    const show = (text: string, share?: number): void => {
      Object.assign(running, { text, share });
      this.tab.onChange();
    };
    const words = new ProgressText();
    this.running = running;
    this.tab.onChange();
    try {
      const result = await this.runner.run(study, {
        onProgress(progress) {
          const { step, stepCount, driver, evaluations, expected } = progress;
          const title = stepCount > 1 ? `Step ${step} of ${stepCount}, ${driver}` : driver;
          show(`${title}: ${words.describe(progress, 0, performance.now())}`, evaluations / (expected || 1));
        },
        onDrawing: () => show("Drawing the report…"),
      });
      const runNumber = this.work.runCount + 1;
      const answers = withAnswer(this.work.answers, { ...result, study, runNumber });
      await this.keep({ answers, runCount: runNumber });
      return true;
    } catch (error) {
      this.tab.tell(this, (error as Error).message);
      return false;
    } finally {
      this.running = undefined;
      this.tab.onChange();
    }
  }

  /** The run ends early, with the results so far. */
  stop(): void {
    const { running } = this;
    if (!running || running.isStopping) return;
    this.runner.stop();
    running.isStopping = true;
    setTimeout(() => {
      running.isSlowToStop = true;
      this.tab.onChange();
    }, STOP_PATIENCE_MS);
    this.tab.onChange();
  }

  /** The run ends at once, with no results. */
  abandon(): void {
    this.runner.abandon();
  }

  close(): void {
    clearTimeout(this.checkTimer);
    this.runner.abandon();
    this.editor.view.destroy();
  }

  /** Brings the editor, the form and the check up to the study. */
  private takeStudy(checkDelay: number): void {
    const { study } = this.work;
    if (this.editor.text !== study.text) this.editor.replace(study.text, false);
    this.readable = StudyText.read(study.text) ?? this.readable;
    clearTimeout(this.checkTimer);
    clearTimeout(this.patienceTimer);
    this.patienceTimer = window.setTimeout(() => {
      this.isSlowToCheck = true;
      this.tab.onChange();
    }, CHECK_PATIENCE_MS);
    if (this.isChecked) this.takeCheck(study, this.checked as Checked);
    else this.checkTimer = window.setTimeout(() => this.tab.checker.check(study, this.takeCheck), checkDelay);
  }

  private readonly takeCheck = (study: StudyFile, result: CheckResult): void => {
    if (!isSameStudy(study, this.work.study)) return;
    clearTimeout(this.patienceTimer);
    this.isSlowToCheck = false;
    const read = this.readable?.text === study.text ? this.readable : undefined;
    // The names stay on offer while a mistake hides them.
    this.checked = { ...result, names: result.names ?? this.checked?.names, study, read };
    this.editor.showMistakes(result.mistakes.filter(({ file }) => file === study.fileName));
    this.tab.onChange();
    for (const resolve of this.awaitingCheck.splice(0)) resolve(this.checked);
  };
}
