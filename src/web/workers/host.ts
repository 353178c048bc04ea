import { SharedExecutor } from "../../engine/shared-executor.js";
import { type Host, portableHost } from "../../run/host.js";
import { StudyError } from "../../study/mistakes.js";
import { type StudySource, sourceFromText } from "../../study/read-study.js";
import type { StudyFiles } from "../../study/study-files.js";
import { attachmentKeys, plainPath } from "../attachments.js";
import { type StudyFile, stemOf } from "../study-file.js";
import { executorHere, type HelperSource, helperExecutor } from "./helpers.js";

/** Each worker takes tens of megabytes. */
const MOST_CORES = 8;

/** The host of one study in a browser. It notes what the study asks for in vain. */
export class WebHost implements Host<{ page: HelperSource }> {
  readonly missing = new Set<string>();
  needsCommand = false;

  constructor(private readonly study: StudyFile) {}

  source(): StudySource {
    const { text, fileName } = this.study;
    return sourceFromText(text, this.filesIn(), fileName, stemOf(fileName));
  }

  filesIn(): StudyFiles {
    const refusing = portableHost().filesIn("");
    return {
      read: async (name, mostBytes) =>
        portableHost({ [name]: await this.bytesOf(name) })
          .filesIn("")
          .read(name, mostBytes),
      loadModule: (name) => {
        this.needsCommand = true;
        return refusing.loadModule(name);
      },
      loadProgram: (spec) => {
        this.needsCommand = true;
        return refusing.loadProgram(spec);
      },
    };
  }

  startExecutor: Host<{ page: HelperSource }>["startExecutor"] = async ({ problem }, _controls, { page }) => {
    const cores = Math.min(navigator.hardwareConcurrency || 1, MOST_CORES);
    const here = executorHere(problem);
    if (cores === 1) return here;
    return new SharedExecutor(here, async () => helperExecutor(problem, cores - 1, page), cores);
  };

  private bytesOf(name: string): Promise<ArrayBuffer> {
    const key = attachmentKeys(this.study).get(plainPath(name));
    if (key !== undefined) return (this.study.attachments.get(key) as Blob).arrayBuffer();
    this.missing.add(name);
    const mend = "Open it, or drop it on this page.";
    throw new StudyError([{ file: name, cause: "there is no such file", mend }]);
  }
}
