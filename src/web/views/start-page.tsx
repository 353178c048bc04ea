import { render } from "preact";
import { SHARED_STYLE } from "../../report/page/style.js";
import { Workspace } from "../state/workspace.js";
import { OPENED_STUDY_ID, type StudyFile } from "../study-file.js";
import { workerStarter } from "../workers/clients.js";
import { App } from "./app.js";
import type { Shipped } from "./questions.js";

function dataIn(id: string): unknown {
  return JSON.parse(document.getElementById(id)?.textContent ?? "null");
}

/** `script` is the text of the running script, from which the workers start. */
export function startPage(script: string): void {
  const style = document.createElement("style");
  style.textContent = SHARED_STYLE;
  document.querySelector("style")?.before(style);
  const shipped = dataIn("shipped") as Shipped;
  const workspace = new Workspace(workerStarter(script), shipped.assets);
  const given = (dataIn(OPENED_STUDY_ID) as StudyFile | null) ?? undefined;
  render(
    <App workspace={workspace} shipped={shipped} given={given} />,
    document.getElementById("app") as HTMLElement,
  );
}
