import { render } from "preact";
import { SHARED_STYLE } from "../../report/page/style.js";
import { GivenStudy, startTab } from "../state/start-tab.js";
import { Tab } from "../state/tab.js";
import type { PackedStudy } from "../study-file.js";
import { OPENED_STUDY_ID } from "../study-file.js";
import { workerStarter } from "../workers/clients.js";
import { App } from "./app.js";
import type { Shipped } from "./questions.js";

function dataIn(id: string): unknown {
  return JSON.parse(document.getElementById(id)?.textContent ?? "null");
}

/** `script` is the text of the running script, from which the workers start. */
export async function startPage(script: string): Promise<void> {
  const style = document.createElement("style");
  style.textContent = SHARED_STYLE;
  document.querySelector("style")?.before(style);
  const shipped = dataIn("shipped") as Shipped;
  const tab = new Tab(workerStarter(script), shipped.assets);
  const packed = dataIn(OPENED_STUDY_ID) as PackedStudy | null;
  const given = packed ? new GivenStudy(packed) : undefined;
  await startTab(tab, given);
  render(<App tab={tab} shipped={shipped} given={given} />, document.getElementById("app") as HTMLElement);
}
