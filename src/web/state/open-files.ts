// What becomes of files that are opened or dropped: a study is a new piece of work, and a table joins the one in view.
import { attachmentKeys, pathsFor, withAttachment } from "../attachments.js";
import { readFiles } from "./files.js";
import type { Tab } from "./tab.js";
import type { Workspace } from "./workspace.js";

async function haveSameBytes(a: Blob, b: Blob): Promise<boolean> {
  if (a.size !== b.size) return false;
  const [first, second] = await Promise.all(
    [a, b].map(async (blob) => new Uint8Array(await blob.arrayBuffer())),
  );
  return first.every((byte, index) => byte === second[index]);
}

/** Says what the next run will read. */
async function attach(
  tab: Tab,
  workspace: Workspace,
  name: string,
  path: string,
  content: Blob,
): Promise<void> {
  const keys = attachmentKeys(workspace.work.study);
  const earlier = workspace.work.study.attachments.get(keys.get(path) ?? path);
  if (earlier && (await haveSameBytes(earlier, content)))
    return tab.tell(workspace, `${name} is the same as the study's ${path}. Nothing has changed.`);
  const put = (blob: Blob): Promise<void> =>
    workspace.changeStudy({ attachments: withAttachment(workspace.work.study, path, blob) });
  await put(content);
  const opened = `Opened ${name}${earlier ? " in place of the earlier one" : ""}.`;
  const use = keys.has(path)
    ? `Runs read it as ${path}.`
    : "The study does not name it, so runs do not read it.";
  const undo = earlier && [{ label: "Put the earlier one back", run: () => put(earlier) }];
  tab.tell(workspace, `${opened} ${use}`, undo);
}

export async function openFiles(tab: Tab, files: File[]): Promise<void> {
  // Reading takes time, in which the user may turn to other work.
  const inView = tab.current;
  try {
    const { work, remark, tables } = await readFiles(files);
    tab.dismiss();
    const workspace = work ? await tab.addAnother(work) : inView;
    if (!workspace) return tab.notify("Choose a question or open a study first, and then its tables.");
    if (remark) tab.notify(remark);
    for (const [name, content] of tables) {
      const paths = pathsFor(name, workspace.work.study);
      const attachAt = (path: string): Promise<void> => attach(tab, workspace, name, path, content);
      const choices = paths.map((path) => ({ label: path, run: () => attachAt(path) }));
      if (paths.length === 1) await attachAt(paths[0]);
      else tab.tell(workspace, `${name} is not opened yet. Which of the study's tables is it?`, choices);
    }
  } catch (error) {
    tab.notify((error as Error).message);
  }
}
