// The answer, which is the report itself, and the pinned designs.
import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { showComparison } from "../../report/browser/comparison.js";
import { IN_APP } from "../../report/pins.js";
import { pinSchema } from "../state/store.js";
import type { Workspace } from "../state/workspace.js";

export function AnswerView({ workspace }: { workspace: Workspace }): VNode {
  const { answer, running } = workspace;
  const frame = useRef<HTMLIFrameElement>(null);
  const report = useMemo(() => answer?.report.replace("<body>", `<body class="${IN_APP}">`), [answer]);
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
  if (!answer)
    return (
      <p class="answer empty">
        {running ? "The study is running." : "There is no answer yet. Run the study."}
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
      {answer.warnings.map((warning) => (
        <p class="banner" key={warning}>
          {warning}
        </p>
      ))}
      <iframe key={answer.runNumber} ref={frame} title="The report" sandbox="allow-scripts" srcdoc={report} />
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
