import { SharedExecutor } from "../../engine/shared-executor.js";
import { type Host, portableHost } from "../../run/host.js";
import { StudyError } from "../../study/mistakes.js";
import { type StudySource, sourceFromText } from "../../study/read-study.js";
import type { StudyFiles } from "../../study/study-files.js";
import { baseNameOf, fromBase64, type StudyFile, stemOf } from "../study-file.js";
import { executorHere, helperExecutor } from "./helpers.js";

/** The host of one study in a browser. It notes what the study asks for in vain. */
export class WebHost implements Host<{ cores: number }> {
  readonly missing = new Set<string>();
  needsCommand = false;
  /** By attachment: the path under which the study has read it. */
  private readonly readAs = new Map<string, string>();

  constructor(private readonly study: StudyFile) {}

  source(): StudySource {
    const { text, fileName } = this.study;
    return sourceFromText(text, this.filesIn(), fileName, stemOf(fileName));
  }

  filesIn(): StudyFiles {
    const refusing = portableHost().filesIn("");
    return {
      read: async (name, mostBytes) =>
        portableHost({ [name]: this.bytesOf(name) })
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

  startExecutor: Host<{ cores: number }>["startExecutor"] = async ({ problem }, _controls, { cores }) => {
    const here = executorHere(problem);
    return cores > 1 ? new SharedExecutor(here, async () => helperExecutor(problem, cores - 1), cores) : here;
  };

  /** A browser does not tell a file's folder, so `loads.csv` serves for `data/loads.csv`, but never for two paths. */
  private bytesOf(name: string): Uint8Array {
    const { attachments } = this.study;
    const path = name.replace(/^\.[/\\]/, "");
    const key = [name, path, baseNameOf(name)].find((each) => Object.hasOwn(attachments, each));
    if (key === undefined) {
      this.missing.add(name);
      const mend = "Open it, or drop it on this page.";
      throw new StudyError([{ file: name, cause: "there is no such file", mend }]);
    }
    if ((this.readAs.get(key) ?? path) !== path) {
      const cause = `the study also names ${this.readAs.get(key)}, and a browser cannot tell the two apart`;
      throw new StudyError([{ file: name, cause, mend: "Give the files different names." }]);
    }
    this.readAs.set(key, path);
    return fromBase64(attachments[key]);
  }
}
