import type { VNode } from "preact";
import { BUILT_IN_MODELS, findBuiltInModel } from "../../models/index.js";
import type { Path } from "../../study/mistakes.js";
import { LISTED_SECTIONS, SETTINGS } from "../../study/schema.js";
import { isMapping } from "../../study/shape-issues.js";
import type { Workspace } from "../state/workspace.js";
import { append, remove } from "../text/edits.js";
import { CasesSection } from "./cases.js";
import { FormContext, type FormState, useForm } from "./context.js";
import { PathField } from "./field.js";
import { ConstraintsSection, FormulasSection, GoalsSection, OutputsSection } from "./goals.js";
import { InputsSection } from "./inputs.js";
import { Entries, Keys } from "./keys.js";
import { AddButton, Mistakes, RemoveButton, Section } from "./parts.js";
import { StepsSection } from "./steps.js";
import { labelOfKey } from "./words.js";

const MODEL_NAMES = BUILT_IN_MODELS.map(({ name }) => name);

function ModelField({ path, label }: { path: Path; label: string }): VNode {
  const { study } = useForm();
  if (isMapping(study.valueAt(path))) return <Entries path={path} noun="key" />;
  return (
    <div class="fields">
      <PathField
        path={path}
        label={label}
        look="double"
        choices={["", ...MODEL_NAMES]}
        placeholder="none"
        isOptional
      />
      <p class="note">{findBuiltInModel(study.textAt(path))?.summary}</p>
    </div>
  );
}

function ModelSection(): VNode {
  const { study } = useForm();
  const labels = study.keysAt(["models"]);
  return (
    <Section title={labels.length > 1 ? "Models" : "Model"}>
      {labels.length === 0 && <ModelField path={["model"]} label="Model" />}
      {labels.map((label) => {
        const path = ["models", label];
        return (
          <fieldset class="group" key={label}>
            <legend>{label}</legend>
            {study.has([...path, "use"]) ? (
              <>
                <ModelField path={[...path, "use"]} label={`Model of ${label}`} />
                <Entries path={[...path, "with"]} noun="an input for this model alone" />
              </>
            ) : (
              <Entries path={path} noun="key" />
            )}
            <Mistakes path={path} />
          </fieldset>
        );
      })}
    </Section>
  );
}

function FurtherSettings(): VNode {
  const { study } = useForm();
  const { format: _format, model: _model, name: _name, description: _description, ...settings } = SETTINGS;
  return (
    <details class="further">
      <summary>Materials, correlations, units and other settings</summary>
      <Section title="Your own materials">
        <Entries path={["materials"]} noun="a material" fresh={{ from: "" }} />
      </Section>
      <Section title="Correlations" hint="Between two scattered inputs.">
        {study.itemsAt(["correlations"]).map((path, index) => (
          <div class="line" key={path.join()}>
            <div class="fields">
              <Keys
                path={path}
                shape={LISTED_SECTIONS.correlations.shape}
                owner={`Correlation ${index + 1}`}
                propsFor={() => ({ look: "double" })}
              />
              <Mistakes path={path} />
            </div>
            <RemoveButton what={`correlation ${index + 1}`} edit={remove(path)} />
          </div>
        ))}
        <AddButton
          label="Add a correlation"
          edit={append(["correlations"], { between: study.keysAt(["uncertain"]).slice(0, 2), rank: "" })}
        />
      </Section>
      <Section title="Units to show">
        <Entries path={["units"]} noun="a unit for a name" />
      </Section>
      <Section title="Other settings">
        <div class="fields">
          {Object.entries(settings).map(([key, schema]) => (
            <PathField
              key={key}
              path={[key]}
              label={labelOfKey(key)}
              placeholder={String(schema.parse(undefined) ?? "")}
              isOptional
            />
          ))}
        </div>
      </Section>
    </details>
  );
}

const LANDMARKS = ["Inputs", "Load cases", "Formulas", "Goals", "Constraints", "Method"];

/** A long form is not walked through field by field. */
function Shortcuts(): VNode {
  function jumpTo(title: string): void {
    const section = document.querySelector(`.part[data-title="${title}"]`);
    section?.querySelector("h2")?.focus({ preventScroll: true });
    section?.scrollIntoView();
  }
  return (
    <nav class="shortcuts" aria-label="Parts of the form">
      {LANDMARKS.map((title) => (
        <button type="button" key={title} onClick={() => jumpTo(title)}>
          {title}
        </button>
      ))}
    </nav>
  );
}

/** The study as a form. It holds no values of its own: each field reads the text, and edits it. */
export function Form({ workspace }: { workspace: Workspace }): VNode {
  const { readable, checked, work } = workspace;
  const isLocked = readable?.text !== work.study.text;
  const banner = <p class="banner">The form waits until the text can be read. Mend the text, or undo.</p>;
  if (!readable) return banner;
  const state: FormState = {
    study: readable,
    checked,
    tables: [...work.study.attachments.keys()],
    edit: (edit, isTyping) => workspace.edit(edit, isTyping),
  };
  return (
    <FormContext.Provider value={state}>
      {isLocked && banner}
      <Shortcuts />
      <fieldset class="whole" disabled={isLocked} aria-label="The study as a form">
        <h2 class="question">
          {readable.textAt(["description"]) || readable.textAt(["name"]) || "Your study"}
        </h2>
        <details class="glossary">
          <summary>Change the question or the name</summary>
          <div class="fields">
            <PathField path={["description"]} label="Question" wraps look="rest" isOptional />
            <PathField path={["name"]} label="Name of the study" look="double" isOptional />
          </div>
        </details>
        <InputsSection />
        <CasesSection />
        <FormulasSection />
        <GoalsSection />
        <ConstraintsSection />
        <OutputsSection />
        <StepsSection />
        <ModelSection />
        <FurtherSettings />
      </fieldset>
    </FormContext.Provider>
  );
}
