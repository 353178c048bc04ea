import { withPin } from "../../report/browser/comparison.js";
import type { PageAssets } from "../../report/page/page.js";
import type { Pin } from "../../report/pins.js";
import { ProgressText } from "../../run/progress-text.js";
import { type Attachments, isSameStudy, type StudyFile } from "../study-file.js";
import { Editor } from "../text/editor.js";
import { type Edit, inTurn } from "../text/edits.js";
import { StudyText } from "../text/study-text.js";
import { Checker, Runner, type StartWorker } from "../workers/clients.js";
import type { CheckResult } from "../workers/protocol.js";
import { download, filesOfStudy } from "./files.js";
import { pinOfRun } from "./pin-of-run.js";
import { type Answer, Store, type Work } from "./store.js";

/** A check waits this long for a further keystroke. */
const CHECK_DELAY_MS = 150;

export interface RunState {
  text: string;
  /** Of the step. Undefined where it is not known. */
  share?: number;
  isStopping: boolean;
}

export interface Checked extends CheckResult {
  study: StudyFile;
  /** The text that the mistakes' lines refer to. */
  read?: StudyText;
}

/** All that the page shows, and all that changes it. The views only read it and call it. */
export class Workspace {
  readonly editor: Editor = new Editor((text) => this.update({ text }));
  readonly store: Store = new Store();
  work: Work = this.store.load() ?? { savedText: "", pins: [], runCount: 0 };
  /** The last text that was YAML. The form shows it, and is locked while it is not the current one. */
  readable: StudyText | undefined;
  checked: Checked | undefined;
  running: RunState | undefined;
  answer: Answer | undefined;
  notice: string | undefined;
  /** Counts the studies opened, so that the views of one are not reused for the next. */
  openCount = 0;
  onChange: () => void = () => {};
  private readonly checker: Checker;
  private readonly runner: Runner;
  private readonly awaitingCheck: ((checked: Checked) => void)[] = [];
  private checkTimer: number | undefined;

  constructor(start: StartWorker, assets: PageAssets) {
    this.runner = new Runner(start, assets);
    this.checker = new Checker(start, (study, result) => this.takeCheck(study, result));
    const { study } = this.work;
    if (study) this.update({ text: this.editor.open(study.text) }, 0);
    else this.keep({});
    this.store.loadAnswer().then((answer) => {
      if (this.openCount === 0 && answer?.study.fileName === study?.fileName) this.answer ??= answer;
      this.onChange();
    });
  }

  get hasUnsavedEdits(): boolean {
    return this.work.study !== undefined && this.work.study.text !== this.work.savedText;
  }

  get isChecked(): boolean {
    return this.checked !== undefined && this.checked.study === this.work.study;
  }

  get isStale(): boolean {
    return this.answer !== undefined && !isSameStudy(this.answer.study, this.work.study as StudyFile);
  }

  /** The caller has asked about any unsaved edits. */
  open(study: StudyFile): void {
    if (this.running) this.runner.abandon();
    const text = this.editor.open(study.text);
    this.openCount++;
    this.readable = this.checked = this.answer = this.notice = undefined;
    this.work = { ...this.work, study, savedText: text };
    this.update({ text }, 0);
    this.store.saveAnswer(undefined);
  }

  /** Waits for the check of the study as it stands. */
  currentCheck(): Promise<Checked> {
    if (this.isChecked) return Promise.resolve(this.checked as Checked);
    return new Promise((resolve) => this.awaitingCheck.push(resolve));
  }

  setAttachments(attachments: Attachments): void {
    this.update({ attachments }, 0);
  }

  edit(edit: Edit, isTyping = false): void {
    if (!this.readable || this.readable.text !== this.work.study?.text) return;
    try {
      const text = inTurn(edit)(this.readable);
      if (text !== this.readable.text) this.editor.replace(text, isTyping);
    } catch (error) {
      this.notify(`${(error as Error).message}. Make it in the text.`);
    }
  }

  saveStudy(): void {
    const study = this.work.study as StudyFile;
    download(filesOfStudy(study)[0]);
    this.keep({ savedText: study.text });
  }

  notify(notice: string | undefined): void {
    this.notice = notice;
    this.onChange();
  }

  pin(pin: Pin): void {
    if (!this.answer) return;

    this.keep({ pins: withPin(this.work.pins, pinOfRun(pin, this.answer)) });
  }

  keep(changes: Partial<Work>): void {
    this.work = { ...this.work, ...changes };
    this.store.save(this.work);
    this.onChange();
  }

  async run(): Promise<void> {
    const { study } = this.work;
    if (!study || this.running) return;
    const { openCount } = this;
    const running: RunState = { text: "Starting…", isStopping: false };
    const show = (text: string, share?: number): void => {
      Object.assign(running, { text, share });
      this.onChange();
    };
    const words = new ProgressText();
    this.running = running;
    this.notify(undefined);
    try {
      const result = await this.runner.run(study, {
        onProgress(progress) {
          const { step, stepCount, driver, evaluations, expected } = progress;
          const title = stepCount > 1 ? `Step ${step} of ${stepCount}, ${driver}` : driver;
          show(`${title}: ${words.describe(progress, 0, performance.now())}`, evaluations / (expected || 1));
        },
        onDrawing: () => show("Drawing the report…"),
      });
      this.answer = { ...result, study, runNumber: this.work.runCount + 1 };
      this.keep({ runCount: this.answer.runNumber });
      this.store.saveAnswer(this.answer).then(() => this.onChange());
    } catch (error) {
      if (openCount === this.openCount) this.notice = (error as Error).message;
    }
    this.running = undefined;
    this.onChange();
  }

  /** The first time it asks for the results so far, and the second time it gives them up. */
  stop(): void {
    if (!this.running) return;
    if (this.running.isStopping) this.runner.abandon();
    else this.runner.stop();
    this.running.isStopping = true;
    this.onChange();
  }

  private update(changes: Partial<StudyFile>, checkDelay = CHECK_DELAY_MS): void {
    const study = { ...(this.work.study as StudyFile), ...changes };
    this.readable = StudyText.read(study.text) ?? this.readable;
    clearTimeout(this.checkTimer);
    this.checkTimer = window.setTimeout(() => this.checker.check(study), checkDelay);
    this.keep({ study });
  }

  private takeCheck(study: StudyFile, result: CheckResult): void {
    if (study !== this.work.study) return;
    const read = this.readable?.text === study.text ? this.readable : undefined;
    // The names stay on offer while a mistake hides them.
    this.checked = { ...result, names: result.names ?? this.checked?.names, study, read };
    this.editor.showMistakes(result.mistakes.filter(({ file }) => file === study.fileName));
    this.onChange();
    for (const resolve of this.awaitingCheck.splice(0)) resolve(this.checked);
  }
}
