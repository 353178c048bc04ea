import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { remove, set } from "../text/edits.js";
import { mistakesAt, useForm, wordsOf } from "./context.js";
import { apart, Field, PathField, type PathFieldProps } from "./field.js";
import { Keys } from "./keys.js";
import { AddNamed, Mistakes, openOnArrow, RemoveButton, Section, WordList } from "./parts.js";
import {
  changeRole,
  DISTRIBUTIONS,
  distributionAbout,
  ROLES,
  type Role,
  rangeAbout,
  removeFromCases,
  roleOf,
  typicalValue,
  VARIABLE_KEYS,
} from "./roles.js";
import {
  caseNames,
  classNames,
  ISO_CLASSES,
  inputsOf,
  type StudyInput,
  usualInputs,
} from "./study-inputs.js";
import { inWords } from "./words.js";

/** The keys whose value is in the input's own unit. */
const IN_OWN_UNIT = "min max step start mean sd mode scale nominal upper lower meanShift".split(" ");

interface InputProps {
  input: StudyInput;
}

function unitFor({ unit = "" }: StudyInput, key: string): Partial<PathFieldProps> {
  return IN_OWN_UNIT.includes(key) ? { unit } : {};
}

function Fixed({ input: { name, unit = "", choices, meaning, ifLeftOut } }: InputProps): VNode {
  const form = useForm();
  const path = ["parameters", name];
  const isDeclared = meaning !== "";
  // An input that is lacking has no line of its own, and is reported at its model.
  const lacking = ["model", "models"]
    .flatMap((key) => mistakesAt(form, [key], true))
    .filter(({ cause }) => !form.study.has(path) && cause.includes(`"${name}"`));
  return (
    <PathField
      path={path}
      label={inWords(name)}
      look="unlabelled double"
      unit={unit}
      choices={choices && (isDeclared ? ["", ...choices] : choices)}
      placeholder={ifLeftOut}
      isOptional={isDeclared}
      mistake={wordsOf(lacking)}
    />
  );
}

function Chosen({ input }: InputProps): VNode {
  const { study, edit } = useForm();
  const { name, choices, unit = "" } = input;
  const path = ["variables", name];
  const owner = inWords(name);
  if (choices) return <WordList path={[...path, "values"]} words={choices} addLabel="Add" owner={owner} />;
  const isList = study.has([...path, "values"]);
  const { values: _values, ...rangeKeys } = VARIABLE_KEYS;
  function switchKind(): void {
    const value = typicalValue(study, input);
    const ends = ["min", "max"].map((key) => study.textAt([...path, key]));
    edit(set(path, isList ? rangeAbout(value, 0.5) : { values: ends }));
  }
  return (
    <>
      {isList ? (
        <PathField path={[...path, "values"]} label="One of" owner={owner} unit={unit} isList look="rest" />
      ) : (
        <Keys
          path={path}
          shape={rangeKeys}
          owner={owner}
          usual={["min", "max", "step"]}
          propsFor={(key) => unitFor(input, key)}
        />
      )}
      <button type="button" class="more" onClick={switchKind}>
        {isList ? "Use a range" : "Use a list"}
      </button>
    </>
  );
}

function Scattered({ input }: InputProps): VNode {
  const form = useForm();
  const { study } = form;
  const path = ["uncertain", input.name];
  const owner = inWords(input.name);
  const distribution = study.textAt([...path, "distribution"]).toLowerCase();
  const hasClass = study.has([...path, "class"]);
  const hasDeviations = study.has([...path, "upper"]) || study.has([...path, "lower"]);
  const classes = { choices: ["", ...new Set([...classNames(study), ...ISO_CLASSES])], placeholder: "none" };
  // A value that a distribution has no key for is there for the next one.
  const lastValue = useRef("");
  lastValue.current =
    (study.has(path) && typicalValue(study, { ...input, fallback: "" })) || lastValue.current;
  return (
    <>
      <Field
        label="Distribution"
        owner={owner}
        values={[distribution]}
        choices={[...DISTRIBUTIONS.keys()]}
        mistake={wordsOf(mistakesAt(form, [...path, "distribution"]))}
        onInput={([chosen]) => form.edit(set(path, distributionAbout(chosen, lastValue.current)))}
      />
      <Keys
        key={distribution}
        path={path}
        shape={DISTRIBUTIONS.get(distribution) ?? {}}
        owner={owner}
        usual={[...(hasDeviations ? [] : ["class"]), ...(hasClass ? [] : ["upper", "lower"])]}
        propsFor={(key) => (key === "class" ? classes : unitFor(input, key))}
      />
    </>
  );
}

function RoleFields({ input, role }: InputProps & { role: Role }): VNode | VNode[] {
  const { study } = useForm();
  const { name, unit = "", choices } = input;
  if (role === "parameters") return <Fixed input={input} />;
  if (role === "derived")
    return <PathField path={[role, name]} label={inWords(name)} look="unlabelled rest formula" wraps />;
  if (role === "cases") {
    return caseNames(study).map((each) => (
      <PathField
        key={each}
        path={["cases", each, name]}
        label={each}
        owner={inWords(name)}
        unit={unit}
        choices={choices}
      />
    ));
  }
  return (
    <>
      {role === "variables" ? <Chosen input={input} /> : <Scattered input={input} />}
      <Mistakes path={[role, name]} />
    </>
  );
}

function InputRow({ input }: InputProps): VNode {
  const { study, edit } = useForm();
  const { name, meaning, choices } = input;
  const role = roleOf(study, name);
  const hasCaseTable = study.has(["cases"]) && caseNames(study).length === 0;
  const offered = (Object.keys(ROLES) as Role[]).filter(
    (each) => each === role || !((each === "uncertain" && choices) || (each === "cases" && hasCaseTable)),
  );
  // An empty field takes the unit of its neighbours.
  const lastUnit = useRef(input.unit);
  lastUnit.current = apart([typicalValue(study, input)]).unit ?? lastUnit.current;
  const unit = lastUnit.current;
  const isOwn = meaning === "" && input.unit === undefined;
  return (
    <div class="input" data-role={role} data-input={name}>
      <div class="about">
        <h3>
          {inWords(name)} <code>{name}</code>
        </h3>
        <p class="note">{meaning || (role !== "uncertain" && study.commentAt([role, name]))}</p>
      </div>
      <div class="role">
        <select
          aria-label={`${inWords(name)} is`}
          value={role}
          onKeyDown={openOnArrow}
          autocomplete="off"
          onChange={(event) => edit(changeRole(input, event.currentTarget.value as Role))}
        >
          {offered.map((each) => (
            <option key={each} value={each}>
              {ROLES[each]}
            </option>
          ))}
        </select>
        {isOwn && (
          <RemoveButton what={name} edit={role === "cases" ? removeFromCases(name) : remove([role, name])} />
        )}
      </div>
      <div class="fields">
        <RoleFields key={role} input={{ ...input, unit }} role={role} />
      </div>
    </div>
  );
}

export function InputsSection(): VNode {
  const { study } = useForm();
  const [showsAll, setShowsAll] = useState(false);
  const inputs = inputsOf(study);
  const taken = [...inputs.map(({ name }) => name), ...study.keysAt(["derived"])];
  // No row changes its place while it is edited, since it would lose the focus.
  const order = useRef(new Set<string>()).current;
  for (const { name, meaning } of usualInputs(study, inputs))
    if (!showsAll || meaning === "") order.add(name);
  const first = [...order].flatMap((name) => inputs.filter((input) => input.name === name));
  const others = inputs.filter((input) => !first.includes(input));
  const rows = (shown: StudyInput[]): VNode[] =>
    shown.map((input) => <InputRow key={input.name} input={input} />);
  return (
    <Section title="Inputs" hint="Type a number in the unit beside it, or with a unit of your own.">
      {rows(first)}
      <div class="actions">
        {others.length > 0 && (
          <button type="button" class="add" aria-expanded={showsAll} onClick={() => setShowsAll(!showsAll)}>
            {showsAll ? "▾ Hide" : "▸ Show"} {others.length} more with defaults
          </button>
        )}
        <AddNamed
          label="Add an input of your own"
          taken={taken}
          editFor={(name) => set(["parameters", name], "")}
        />
      </div>
      {showsAll && rows(others)}
    </Section>
  );
}
