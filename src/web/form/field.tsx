// The fields of the form: the report's own control, tied to a place in the study.
import type { VNode } from "preact";
import { useId, useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { type FieldOptions, ValueField } from "../../report/browser/controls.js";
import type { Path } from "../../study/mistakes.js";
import { remove, set } from "../text/edits.js";
import { mistakesAt, useForm, wordsOf } from "./context.js";

const NUMBER = String.raw`[-+−]?[.,]?\d[\d.,]*(?:[eE][-+]?\d+)?`;
const BARE_NUMBER = new RegExp(`^${NUMBER}$`);
const WITH_UNIT = new RegExp(String.raw`^(${NUMBER}) +([\p{L}°%1]\S*)$`, "u");
/** A comma alone may be a decimal one. */
const SEPARATOR = /\s*;\s*|,\s+/;

/** Where all are numbers in one unit, that unit stands beside the field. */
export function apart(values: string[]): { texts: string[]; unit?: string } {
  const parts = values.map((value) => WITH_UNIT.exec(value));
  const unit = parts[0]?.[2];
  if (unit === undefined || parts.some((each) => each?.[2] !== unit)) return { texts: values };
  return { texts: parts.map((each) => each?.[1] as string), unit };
}

export interface FieldProps
  extends Pick<FieldOptions, "label" | "choices" | "suggestions" | "placeholder" | "wraps"> {
  /** Whose field it is, for a screen reader. */
  owner?: string;
  /** One, or several for a list. */
  values: string[];
  isList?: boolean;
  /** For a bare number, unless the value has had another. Without it, the text is shown whole. */
  unit?: string;
  mistake?: string;
  /** The class that sets its width, and may hide its label. */
  look?: string;
  onInput(values: string[]): void;
  onLeave?(): void;
}

export function Field(props: FieldProps): VNode {
  const { label, owner, values, suggestions, placeholder, wraps, look = "" } = props;
  const name = useId();
  const place = useRef<HTMLDivElement>(null);
  const latest = useRef(props);
  latest.current = props;
  /** While one types: what the study was last given, and the unit that a bare number has. */
  const typing = useRef<{ written: string; hasBare: boolean; unit: string } | undefined>(undefined);
  const current = values[0] ?? "";
  const choices =
    props.choices && (props.choices.includes(current) ? props.choices : [current, ...props.choices]);

  function shown(): { text: string; unit: string } {
    const { values, unit: usual, choices } = latest.current;
    const { texts, unit } =
      usual === undefined || choices ? { texts: values, unit: undefined } : apart(values);
    const text = texts.join(", ");
    return { text, unit: unit ?? (text === "" ? (usual ?? "") : "") };
  }

  function take(typed: string): void {
    const unit = typing.current?.unit ?? (shown().unit || (latest.current.unit ?? ""));
    const pieces = (latest.current.isList ? typed.replace(/[,;]\s*$/, "").split(SEPARATOR) : [typed])
      .map((piece) => piece.trim().replace(/\s*\n\s*/g, " "))
      .filter((piece) => piece !== "");
    const written = pieces.map((piece) =>
      unit && !choices && BARE_NUMBER.test(piece) ? `${piece} ${unit}` : piece,
    );
    const hasBare = pieces.length === 0 || pieces.some((piece) => BARE_NUMBER.test(piece));
    if (!choices) typing.current = { written: written.join(", "), hasBare, unit };
    latest.current.onInput(written);
  }

  function refresh(): void {
    const { values, mistake } = latest.current;
    // Undo, or another tab, may change the value under the cursor.
    if (typing.current?.written !== values.join(", ")) typing.current = undefined;
    const isForced = typing.current === undefined;
    const unitWhileTyping = typing.current && { unit: typing.current.hasBare ? typing.current.unit : "" };
    control.show({ ...shown(), ...unitWhileTyping, isForced, mistake });
  }

  const control = useMemo(() => {
    const onLeave = (): void => {
      typing.current = undefined;
      refresh();
      latest.current.onLeave?.();
    };
    const spokenName = owner ? `${owner}: ${label}` : label;
    return new ValueField({
      name,
      label,
      spokenName,
      choices,
      suggestions,
      placeholder,
      wraps,
      onInput: take,
      onLeave,
    });
  }, [JSON.stringify([label, owner, choices, suggestions, placeholder])]);

  useLayoutEffect(() => {
    const hadFocus = place.current?.contains(document.activeElement);
    place.current?.replaceChildren(control.element);
    if (hadFocus) control.element.querySelector<HTMLElement>("[name]")?.focus();
  }, [control]);
  useLayoutEffect(refresh);
  return (
    <div ref={place} class={`slot ${look}`} style={{ "--letters": Math.min(30, shown().text.length) }} />
  );
}

export interface PathFieldProps extends Omit<FieldProps, "values" | "onInput"> {
  path: Path;
  /** Emptied, it is taken out of the study. */
  isOptional?: boolean;
}

export function PathField({ path, isOptional, ...props }: PathFieldProps): VNode {
  const form = useForm();
  const { study } = form;
  const paths = props.isList ? study.itemsAt(path) : [path];
  function write(values: string[]): void {
    const isTyping = props.choices === undefined;
    if (values.length === 0 && isOptional) form.edit(remove(path), isTyping);
    else form.edit(set(path, props.isList ? values : (values[0] ?? "")), isTyping);
  }
  const mistake = wordsOf(mistakesAt(form, path, true)) ?? props.mistake;
  return (
    <Field {...props} values={paths.map((each) => study.textAt(each))} mistake={mistake} onInput={write} />
  );
}
