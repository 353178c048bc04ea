// The first screen.

import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { BUILT_IN_MODELS } from "../../models/index.js";
import type { PageAssets } from "../../report/page/page.js";
import { VERSION } from "../../results/version.js";
import { inWords } from "../form/words.js";
import { linkTo } from "../state/address.js";
import type { GivenStudy } from "../state/start-tab.js";
import type { Tab } from "../state/tab.js";
import { newWork } from "../state/work.js";
import type { PackedStudy } from "../study-file.js";
import { stemOf, unpack } from "../study-file.js";
import { StudyText } from "../text/study-text.js";
import { unlessRepeated } from "./dialog.js";
import { RecentWorkList } from "./recent-work.js";

/** What the build puts in the page. */
export interface Shipped {
  studies: PackedStudy[];
  assets: PageAssets;
  notices: string;
}

/** The three main uses, by their studies. All other shipped studies are listed below them. */
const MAIN_USES: Record<string, { title: string; gives: string; sketch: string }> = {
  "linear-guide": {
    title: "Size a linear guide",
    gives: "The bushes, rods and fit of a carriage",
    sketch:
      "M4 21h30M86 21h30M4 35h30M86 35h30M4 21v14M116 21v14M34 8h52v11H34zM34 37h52v11H34zM44 8l-8 11M56 8l-8 11M68 8l-8 11M80 8l-8 11M44 37l-8 11M56 37l-8 11M68 37l-8 11M80 37l-8 11M34 21h52M34 35h52",
  },
  "guide-tolerance": {
    title: "Study tolerances",
    gives: "The yield, and which tolerance to tighten",
    sketch: "M4 48h112M8 47c30 0 34-39 52-39s22 39 52 39M28 14v34M92 14v34",
  },
  "roller-screw-threads": {
    title: "Find thread counts",
    gives: "The threads of a roller screw that grips",
    sketch:
      "M4 18l7-9 7 9 7-9 7 9 7-9 7 9 7-9 7 9 7-9 7 9 7-9 7 9 7-9 7 9 7-9 7 9v29l-7-9-7 9-7-9-7 9-7-9-7 9-7-9-7 9-7-9-7 9-7-9-7 9-7-9-7 9-7-9-7 9zM11 9l7 29M39 9l7 29M67 9l7 29M95 9l7 29",
  },
};

function emptyStudy(model: string): PackedStudy {
  const text = `name: my-${model}\nmodel: ${model}\n`;
  return { fileName: `my-${model}.yaml`, text, attachments: {} };
}

interface QuestionsProps {
  tab: Tab;
  shipped: Shipped;
  given?: GivenStudy;
}

export function Questions({ tab, shipped, given }: QuestionsProps): VNode {
  const { current } = tab;
  const opener = (study: PackedStudy) => unlessRepeated(() => tab.add(newWork(unpack(study))));
  const examples = useMemo(() => {
    const questionOf = ({ text }: PackedStudy): string | undefined =>
      StudyText.read(text)?.textAt(["description"]);
    return shipped.studies.map((study) => ({
      study,
      stem: stemOf(study.fileName),
      question: questionOf(study),
    }));
  }, [shipped]);
  const main = Object.keys(MAIN_USES).flatMap((name) => examples.filter(({ stem }) => stem === name));
  const others = examples.filter((example) => !main.includes(example));
  return (
    <div class="questions">
      <h1>What do you want to find out?</h1>
      <p class="lede">
        Choose a question, put in your own values, and run it. Everything is computed on this device.
      </p>
      <div class="actions">
        {current && (
          <a class="button primary" href={linkTo("form")}>
            Go on with {current.work.study.fileName}
          </a>
        )}
        {given && (
          <button type="button" onClick={unlessRepeated(() => tab.add(given.asWork()))}>
            Open {given.fileName} as it came with this file
          </button>
        )}
      </div>
      <div class="main-uses">
        {main.map(({ study, stem, question }) => (
          <button type="button" key={stem} data-study={stem} onClick={opener(study)}>
            <svg viewBox="0 0 120 56" aria-hidden="true">
              <path d={MAIN_USES[stem].sketch} />
            </svg>
            <strong>{MAIN_USES[stem].title}</strong>
            <span>{question}</span>
            <small>{MAIN_USES[stem].gives}</small>
          </button>
        ))}
      </div>
      <RecentWorkList tab={tab} />
      <h2>More questions</h2>
      <div class="examples">
        {others.map(({ study, stem, question }) => (
          <button type="button" key={stem} data-study={stem} onClick={opener(study)}>
            <strong>{inWords(stem)}</strong>
            <span>{question}</span>
          </button>
        ))}
      </div>
      <h2>Or start from a model</h2>
      <div class="examples">
        {BUILT_IN_MODELS.map(({ name, summary }) => (
          <button type="button" key={name} data-model={name} onClick={opener(emptyStudy(name))}>
            <strong>{inWords(name)}</strong>
            <span>{summary}</span>
          </button>
        ))}
      </div>
      <p class="note">
        tribopt {VERSION}. No model is validated against a test of a real part, and the examples' values are
        illustrative.
      </p>
      <details class="note">
        <summary>Licences of the code in this page</summary>
        <pre>{shipped.notices}</pre>
      </details>
    </div>
  );
}
