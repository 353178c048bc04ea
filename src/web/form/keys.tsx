// Fields for the keys of any entry, from its zod schema.
import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import * as z from "zod";
import { MATERIALS } from "../../models/materials.js";
import type { Path } from "../../study/mistakes.js";
import { isMapping, unwrap } from "../../study/shape-issues.js";
import { remove, set } from "../text/edits.js";
import { useForm } from "./context.js";
import { PathField, type PathFieldProps } from "./field.js";
import { AddNamed, Mistakes, RemoveButton } from "./parts.js";
import { labelOfKey } from "./words.js";

export type Shape = Record<string, z.ZodType>;

export function isRequired(schema: z.ZodType): boolean {
  return !schema.safeParse(undefined).success;
}

function lookOf(schema: z.ZodType): Partial<PathFieldProps> {
  const inner = unwrap(schema);
  const fallback = schema.safeParse(undefined).data;
  const isOptional = !isRequired(schema);
  const isFlag = inner instanceof z.ZodBoolean;
  const words =
    inner instanceof z.ZodEnum ? inner.options.map(String) : isFlag ? ["true", "false"] : undefined;
  const blank = isOptional ? (words ? "default" : "optional") : "";
  return {
    isOptional,
    isList: inner instanceof z.ZodArray,
    choices: words && (isOptional ? ["", ...words] : words),
    placeholder: fallback === undefined ? blank : `${fallback} (default)`,
  };
}

interface EntriesProps {
  path: Path;
  /** What one entry is called. */
  noun: string;
  /** What a new entry starts as. */
  fresh?: "" | Record<string, string>;
}

/** Names and values of the user's own choice, to any depth. */
export function Entries({ path, noun, fresh = "" }: EntriesProps): VNode {
  const { study } = useForm();
  const names = study.keysAt(path);
  const entryOf = (name: string): VNode => {
    const inner = [...path, name];
    const value = study.valueAt(inner);
    if (!isMapping(value))
      return (
        <PathField
          path={inner}
          label={name}
          owner={path.join(" ")}
          isList={Array.isArray(value)}
          look="beside"
          choices={name === "from" && path[0] === "materials" ? Object.keys(MATERIALS) : undefined}
        />
      );
    return (
      <fieldset class="group">
        <legend>{name}</legend>
        <Mistakes path={inner} />
        <Entries path={inner} noun="a property" />
      </fieldset>
    );
  };
  return (
    <div class="entries">
      {names.map((name) => (
        <div class="line" key={name}>
          {entryOf(name)}
          <RemoveButton what={name} edit={remove([...path, name])} />
        </div>
      ))}
      <AddNamed
        label={`Add ${noun}`}
        taken={names}
        isAnyText
        editFor={(name) => set([...path, name], fresh)}
      />
    </div>
  );
}

interface KeysProps {
  path: Path;
  shape: Shape;
  owner: string;
  /** The optional keys that are shown unasked. */
  usual?: string[];
  /** What the schema cannot tell of a key, such as its unit. */
  propsFor?(key: string): Partial<PathFieldProps>;
}

export function Keys({ path, shape, owner, usual = [], propsFor }: KeysProps): VNode {
  const { study, tables } = useForm();
  const [showsAll, setShowsAll] = useState(false);
  // A field that is emptied stays, with the focus in it.
  const seen = useRef(new Set<string>()).current;
  for (const key of study.keysAt(path)) seen.add(key);
  const all = Object.keys(shape);
  const keys = all.filter(
    (key) => showsAll || seen.has(key) || usual.includes(key) || isRequired(shape[key]),
  );
  const fieldOf = (key: string): VNode => {
    if (unwrap(shape[key]) instanceof z.ZodRecord) {
      return (
        <fieldset class="group" key={key}>
          <legend>{labelOfKey(key)}</legend>
          <Entries path={[...path, key]} noun="name" />
        </fieldset>
      );
    }
    const forTable = key === "file" && { suggestions: tables, look: "double" };
    const props = { ...lookOf(shape[key]), ...forTable, ...propsFor?.(key) };
    return <PathField key={key} path={[...path, key]} label={labelOfKey(key)} owner={owner} {...props} />;
  };
  const unknown = study
    .keysAt(path)
    .filter((key) => !all.includes(key) && !["type", "distribution", "use"].includes(key));
  return (
    <>
      {keys.map(fieldOf)}
      {unknown.map((key) => (
        <PathField key={key} path={[...path, key]} label={key} owner={owner} isOptional />
      ))}
      {(showsAll || keys.length < all.length) && (
        <button
          type="button"
          class="more"
          aria-expanded={showsAll}
          aria-label={`${showsAll ? "Less" : "More"} of ${owner}`}
          onClick={() => setShowsAll(!showsAll)}
        >
          {showsAll ? "Less" : "More"}
        </button>
      )}
    </>
  );
}
