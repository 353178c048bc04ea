// The answer, which is the report itself, and the pinned designs.

import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { showComparison } from "../../report/browser/comparison.js";
import { IN_APP } from "../../report/pins.js";
import { REPORT_FILE } from "../../results/finished-run.js";
import { pinSchema } from "../state/work.js";
import type { Workspace } from "../state/workspace.js";
import { unlessRepeated } from "./dialog.js";

/** The page's policy lets the scripts with this nonce run. */
function inFrame(report: string): string {
  return report.replace("<body>", `<body class="${IN_APP}">`).replace("<script>", '<script nonce="report">');
}

function Report({ content, workspace }: { content: Blob; workspace: Workspace }): VNode | null {
  const frame = useRef<HTMLIFrameElement>(null);
  const [page, setPage] = useState<string | undefined>(undefined);
  useLayoutEffect(() => {
    content
      .text()
      .then(inFrame, (error) => `The stored report cannot be read (${error.name}). Run the study again.`)
      .then(setPage);
  }, [content]);
  useEffect(() => {
    function takeMessage({ source, data }: MessageEvent): void {
      if (source !== frame.current?.contentWindow) return;
      if (data?.isFileOver) document.body.classList.add("dropping");
      const pin = pinSchema.safeParse(data?.pin).data;
      if (pin) workspace.pin(pin);
    }
    window.addEventListener("message", takeMessage);
    return () => window.removeEventListener("message", takeMessage);
  }, [workspace]);
  if (page === undefined) return null;
  return <iframe ref={frame} title="The report" sandbox="allow-scripts" srcdoc={page} />;
}

/** A run that did not finish leaves two answers, of which either can be shown. */
function OtherAnswer({ workspace }: { workspace: Workspace }): VNode | null {
  const [shown, other] = workspace.answers;
  if (!other) return null;
  const [finished, unfinished] = shown.isFinished ? [shown, other] : [other, shown];
  const text = shown.isFinished
    ? `This is the complete answer of run ${finished.runNumber}. Run ${unfinished.runNumber} did not finish.`
    : `Run ${unfinished.runNumber} did not finish. The complete answer of run ${finished.runNumber} is kept.`;
  const swap = (): Promise<void> => workspace.keep({ answers: workspace.work.answers.toReversed() });
  return (
    <p class="banner other-answer">
      <span>{text}</span>
      <button type="button" onClick={unlessRepeated(swap)}>
        {shown.isFinished ? "Show its results so far" : "Show the complete answer"}
      </button>
    </p>
  );
}

export function AnswerView({ workspace }: { workspace: Workspace }): VNode {
  const { answer, running } = workspace;
  const report = answer?.files.get(REPORT_FILE);
  if (!answer)
    return (
      <p class="answer empty">
        {running || workspace.isAboutToRun
          ? "The study is running."
          : "There is no answer yet. Run the study."}
      </p>
    );
  return (
    <div class="answer" data-run={answer.runNumber}>
      {workspace.isStale && (
        <p class="banner stale">
          <span>
            <strong>This answer is stale.</strong> The study has changed since it was run.
          </span>
        </p>
      )}
      <OtherAnswer workspace={workspace} />
      {answer.warnings.map((warning) => (
        <p class="banner" key={warning}>
          {warning}
        </p>
      ))}
      {report && <Report key={report} content={report} workspace={workspace} />}
    </div>
  );
}

export function CompareView({ workspace }: { workspace: Workspace }): VNode {
  const place = useRef<HTMLDivElement>(null);
  const { pins } = workspace.work;
  useLayoutEffect(() => {
    showComparison(place.current as HTMLElement, pins, (changed) => workspace.keep({ pins: changed }));
  }, [pins, workspace]);
  return (
    <div class="compare">
      <h2>Pinned designs</h2>
      <div ref={place} />
    </div>
  );
}
