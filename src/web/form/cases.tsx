import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { TABLE_KEYS } from "../../study/tables/table-keys.js";
import { inTurn, remove, rename, set } from "../text/edits.js";
import type { Value } from "../text/yaml-text.js";
import { useForm } from "./context.js";
import { Field, PathField } from "./field.js";
import { Keys } from "./keys.js";
import { AddButton, Mistakes, Picker, RemoveButton, Section } from "./parts.js";
import { changeRole, roleOf, typicalValue } from "./roles.js";
import { caseNames, inputsOf, namesInCases } from "./study-inputs.js";
import { freeName, inWords } from "./words.js";

/** A name is changed once it is whole, since half of it may be another case's. */
function CaseName({ name }: { name: string }): VNode {
  const { study, edit } = useForm();
  const [draft, setDraft] = useState<string | undefined>(undefined);
  const isTaken = draft !== name && caseNames(study).includes(draft ?? "");
  function commit(): void {
    if (draft && !isTaken) edit(rename(["cases", name], draft));
    setDraft(undefined);
  }
  const mistake = isTaken ? "Another case has this name." : undefined;
  return (
    <Field
      label="Case"
      values={[draft ?? name]}
      mistake={mistake}
      onInput={([text = ""]) => setDraft(text)}
      onLeave={commit}
    />
  );
}

function Case({ name }: { name: string }): VNode {
  const { study } = useForm();
  const path = ["cases", name];
  const inputs = inputsOf(study).filter((input) => namesInCases(study).includes(input.name));
  // The last case leaves its values behind as fixed ones.
  const isLast = caseNames(study).length === 1;
  const kept = inputs.filter((input) => isLast && roleOf(study, input.name) === "cases");
  const removal = inTurn(
    remove(path),
    ...kept.map((input) => set(["parameters", input.name], typicalValue(study, input))),
  );
  return (
    <div class="line ruled">
      <div class="fields">
        <CaseName name={name} />
        <PathField
          path={[...path, "share"]}
          label="Share"
          owner={name}
          unit="%"
          placeholder="equal"
          isOptional
        />
        {inputs.map(({ name: key, unit = "", choices }) => (
          <PathField
            key={key}
            path={[...path, key]}
            label={inWords(key)}
            owner={name}
            unit={unit}
            choices={choices}
          />
        ))}
        <Mistakes path={path} />
      </div>
      <RemoveButton what={`the case ${name}`} edit={removal} />
    </div>
  );
}

function CaseTable(): VNode {
  const { study, tables } = useForm();
  return (
    <div class="line">
      <div class="fields">
        {study.has(["cases", "file"]) ? (
          <Keys path={["cases"]} shape={TABLE_KEYS} owner="Load cases" />
        ) : (
          <PathField
            path={["cases"]}
            label="Table, with a case in each row"
            look="rest"
            suggestions={tables}
          />
        )}
      </div>
      <RemoveButton what="the table of cases" edit={remove(["cases"])} />
    </div>
  );
}

export function CasesSection(): VNode {
  const { study, tables, edit } = useForm();
  const names = caseNames(study);
  const isTable =
    typeof study.valueAt(["cases"]) === "string" || (study.has(["cases", "file"]) && names.length === 0);
  const fixed = inputsOf(study).filter(({ name }) => roleOf(study, name) === "parameters");
  const copy = set(
    ["cases", freeName("case", names)],
    study.valueAt(["cases", names[names.length - 1]]) as Value,
  );
  const vary = (name: string): void =>
    edit(changeRole(fixed.filter((input) => input.name === name)[0], "cases"));
  return (
    <Section title="Load cases" hint="A constraint must hold in every case, and a goal takes its worst.">
      {isTable && <CaseTable />}
      {names.map((name, index) => (
        <Case key={String(index)} name={name} />
      ))}
      {names.length > 0 && <Mistakes path={["cases"]} />}
      <div class="actions">
        {names.length > 0 && <AddButton label="Add a load case" edit={copy} />}
        {!isTable && (
          <Picker label="Let an input differ by case" words={fixed.map(({ name }) => name)} onPick={vary} />
        )}
        {!study.has(["cases"]) && tables.length > 0 && (
          <Picker
            label="Take the cases from a table"
            words={tables}
            onPick={(file) => edit(set(["cases"], file))}
          />
        )}
      </div>
    </Section>
  );
}
