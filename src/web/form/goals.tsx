// What is computed from the inputs, and what is asked of it.
import type { VNode } from "preact";
import { findBuiltInModel } from "../../models/index.js";
import type { Path } from "../../study/mistakes.js";
import { isMapping } from "../../study/shape-issues.js";
import { append, remove, set } from "../text/edits.js";
import { type FormState, mistakesAt, useForm, wordsOf } from "./context.js";
import { Field, type FieldProps, PathField } from "./field.js";
import { AddButton, AddNamed, RemoveButton, Section, WordList } from "./parts.js";
import { inputsOf } from "./study-inputs.js";

interface ModelOutput {
  name: string;
  unit: string;
  description: string;
}

function modelOutputs({ study }: FormState): ModelOutput[] {
  const uses = study.keysAt(["models"]).map((label) => [`${label}.`, study.textAt(["models", label, "use"])]);
  return [["", study.textAt(["model"])], ...uses].flatMap(([prefix, model]) =>
    Object.entries(findBuiltInModel(model)?.outputs ?? {}).map(([name, output]) => ({
      ...output,
      name: prefix + name,
    })),
  );
}

/** What a goal can be about. */
function resultNames(form: FormState): string[] {
  const checked =
    form.checked?.names?.filter(({ name, section }) => section === "model" && !name.includes("@")) ?? [];
  const own = ["derived", "variables"].flatMap((section) => form.study.keysAt([section]));
  return [...new Set([...[...modelOutputs(form), ...checked].map(({ name }) => name), ...own])];
}

const GOALS: Record<string, string> = { Maximize: "maximize", Minimize: "minimize", "Aim at": "target" };

function Goal({ path, number }: { path: Path; number: number }): VNode {
  const form = useForm();
  const { study } = form;
  const key = study.keysAt(path).find((each) => each !== "value" && each !== "within") ?? "maximize";
  const goal = key.toLowerCase().replace("ise", "ize");
  const name = study.textAt([...path, key]);
  const owner = `Goal ${number}`;
  const unit = form.checked?.names?.find((each) => each.name === name)?.unit ?? "";
  const output = modelOutputs(form).find((each) => each.name === name);
  const change = ([words]: string[]): void =>
    form.edit(set(path, GOALS[words] === "target" ? { target: name, value: "" } : { [GOALS[words]]: name }));
  const words = Object.keys(GOALS).find((each) => GOALS[each] === goal) ?? key;
  return (
    <div class="line">
      <div class="fields">
        <Field
          label="Kind"
          owner={owner}
          look="unlabelled"
          values={[words]}
          choices={Object.keys(GOALS)}
          onInput={change}
        />
        <PathField
          path={[...path, key]}
          label="Quantity"
          owner={owner}
          look="unlabelled double"
          choices={resultNames(form)}
          placeholder="Choose…"
          mistake={wordsOf(mistakesAt(form, path))}
        />
        {goal === "target" && (
          <PathField path={[...path, "value"]} label="Value" owner={owner} look="unlabelled" unit={unit} />
        )}
        {(goal === "target" || study.has([...path, "within"])) && (
          <PathField
            path={[...path, "within"]}
            label="Within"
            owner={owner}
            unit={unit}
            placeholder="any miss"
            isOptional
          />
        )}
        {output && <p class="note">{output.description}</p>}
      </div>
      <RemoveButton what={owner} edit={remove(path)} />
    </div>
  );
}

export function GoalsSection(): VNode {
  const form = useForm();
  const goals = form.study.itemsAt(["objectives"]);
  return (
    <Section title="Goals" hint="With two or more, the answer is the trade-off between them.">
      {goals.map((path, index) => (
        <Goal key={path.join()} path={path} number={index + 1} />
      ))}
      <AddButton label="Add a goal" edit={append(["objectives"], { maximize: resultNames(form)[0] ?? "" })} />
    </Section>
  );
}

/** A comparison by itself is written out as `{ require }` when it is given a name or a share. */
function Requirement({ path, number, example }: { path: Path; number: number; example: string }): VNode {
  const form = useForm();
  const { study } = form;
  const owner = `Constraint ${number}`;
  const isBare = !isMapping(study.valueAt(path));

  function optionalField(
    key: string,
    props: Pick<FieldProps, "label" | "look" | "unit" | "placeholder">,
  ): VNode {
    const at = [...path, key];
    function write([value]: string[]): void {
      if (value === undefined) form.edit(remove(at), true);
      else
        form.edit(isBare ? set(path, { [key]: value, require: study.textAt(path) }) : set(at, value), true);
    }
    const mistake = wordsOf(mistakesAt(form, at));
    return <Field {...props} owner={owner} values={[study.textAt(at)]} mistake={mistake} onInput={write} />;
  }

  return (
    <div class="line ruled">
      <div class="fields">
        <PathField
          path={isBare ? path : [...path, "require"]}
          label={owner}
          look="unlabelled rest formula"
          wraps
          placeholder={`such as ${example}`}
          mistake={wordsOf(mistakesAt(form, path))}
        />
        {optionalField("name", { label: "Name", look: "double" })}
        {optionalField("for", { label: "Share of the parts", unit: "%", placeholder: "all" })}
      </div>
      <RemoveButton what={`constraint ${number}`} edit={remove(path)} />
    </div>
  );
}

export function ConstraintsSection(): VNode {
  const form = useForm();
  const outputs = modelOutputs(form);
  const example = outputs.length > 0 ? `${outputs[0].name} <= 5 ${outputs[0].unit}` : "x <= 5 mm";
  return (
    <Section title="Constraints" hint="Comparisons that must hold, each number with its unit.">
      {form.study.itemsAt(["constraints"]).map((path, index) => (
        <Requirement key={path.join()} path={path} number={index + 1} example={example} />
      ))}
      <AddButton label="Add a constraint" edit={append(["constraints"], "")} />
      {outputs.length > 0 && (
        <details class="glossary">
          <summary>The results that you can name</summary>
          <dl>
            {outputs.map(({ name, unit, description }) => (
              <div key={name}>
                <dt>
                  <code>{name}</code> {unit && <small>{unit}</small>}
                </dt>
                <dd>{description}</dd>
              </div>
            ))}
          </dl>
        </details>
      )}
    </Section>
  );
}

export function FormulasSection(): VNode {
  const { study } = useForm();
  const inputs = inputsOf(study).map(({ name }) => name);
  const names = study.keysAt(["derived"]).filter((name) => !inputs.includes(name));
  return (
    <Section title="Formulas" hint="Your own quantities, from inputs and results.">
      {names.map((name) => (
        <div class="line" key={name}>
          <PathField path={["derived", name]} label={`${name} =`} look="beside formula" wraps />
          <RemoveButton what={name} edit={remove(["derived", name])} />
        </div>
      ))}
      <AddNamed
        label="Add a formula"
        taken={[...inputs, ...names]}
        editFor={(name) => set(["derived", name], "")}
      />
    </Section>
  );
}

export function OutputsSection(): VNode {
  return (
    <Section title="Further results" hint="Reported beside those in the goals and constraints.">
      <WordList path={["outputs"]} words={resultNames(useForm())} addLabel="Add a result" />
    </Section>
  );
}
