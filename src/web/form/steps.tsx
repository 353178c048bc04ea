import type { VNode } from "preact";
import { DRIVERS } from "../../methods/index.js";
import type { Path } from "../../study/mistakes.js";
import { append, type Edit, inTurn, remove, set } from "../text/edits.js";
import type { StudyText } from "../text/study-text.js";
import type { Value } from "../text/yaml-text.js";
import { mistakesAt, useForm, wordsOf } from "./context.js";
import { Field } from "./field.js";
import { Keys, type Shape } from "./keys.js";
import { Picker, RemoveButton, Section } from "./parts.js";

const TYPES = DRIVERS.map(({ type }) => type);

function typeAt(study: StudyText, path: Path): string {
  return (study.textAt(path) || study.textAt([...path, "type"])).toLowerCase();
}

function Step({ path, number }: { path: Path; number: number }): VNode {
  const form = useForm();
  const { study, checked } = form;
  const type = typeAt(study, path);
  const shape = (DRIVERS.find((driver) => driver.type === type)?.options.shape ?? {}) as Shape;
  const owner = `Step ${number}`;
  // A bare type is written out before it is given a key.
  const isBare = study.textAt(path) !== "";
  const plan = checked?.steps[number - 1];
  return (
    <div class="line ruled">
      <div class="fields">
        <Field
          label={owner}
          look="double"
          values={[type]}
          choices={TYPES}
          onInput={([chosen]) => form.edit(set(path, { type: chosen }))}
        />
        {isBare ? (
          <button type="button" class="more" onClick={() => form.edit(set(path, { type }))}>
            Settings
          </button>
        ) : (
          <Keys key={type} path={path} shape={shape} owner={owner} usual={Object.keys(shape).slice(0, 1)} />
        )}
        <p class="mistake">
          {wordsOf([...new Set([...mistakesAt(form, path), ...mistakesAt(form, [...path, "type"])])])}
        </p>
        {plan && <p class="note">{plan.replace(`${type}: `, "")}</p>}
      </div>
      <RemoveButton what={owner} edit={remove(path)} />
    </div>
  );
}

function appendStep(step: Value): Edit {
  return append(["driver"], step);
}

/**
 * A study without a driver gets these steps, which follow it until they are written into it. Nothing is proposed where
 * the steps have it already, or work on a table, which no other driver would read.
 */
function Proposal({ paths }: { paths: Path[] }): VNode | null {
  const { study, checked, edit } = useForm();
  const present = paths.map((path) => typeAt(study, path));
  const advice = checked?.advice ?? [];
  const readsTable = paths.some((path) => study.has([...path, "file"]));
  if (readsTable || advice.every(({ type }) => present.includes(type))) return null;
  const isChosen = paths.length === 0;
  const opening = isChosen ? "tribopt chooses the steps for this study:" : "Proposed:";
  // A step that stays keeps its keys.
  const steps = advice.map(({ type, options }) =>
    present.includes(type) ? (study.valueAt(paths[present.indexOf(type)]) as Value) : { type, ...options },
  );
  return (
    <div class="proposal">
      <p>
        {advice.map(({ type, reason }, index) => (
          <span key={type}>
            {index === 0 ? opening : " Then"} <strong>{type}</strong>, since {reason}.
          </span>
        ))}
      </p>
      <button
        type="button"
        onClick={() => edit(inTurn(...paths.toReversed().map(remove), ...steps.map(appendStep)))}
      >
        {isChosen ? "Edit these steps" : "Use instead"}
      </button>
    </div>
  );
}

export function StepsSection(): VNode {
  const { study, edit } = useForm();
  const paths = study.itemsAt(["driver"]);
  return (
    <Section
      title="Method"
      hint="The steps run in order. After a search, the later ones run at its best design."
    >
      {paths.map((path, index) => (
        <Step key={path.join()} path={path} number={index + 1} />
      ))}
      <Proposal paths={paths} />
      <Picker label="Add a step" words={TYPES} onPick={(type) => edit(appendStep({ type }))} />
    </Section>
  );
}
