import { type ReactElement, useState } from "react";
import { checkKind, isPlainObject } from "#protocol";
import type { ConflictField } from "./use-conflict-resolver.js";

/** How a kind of value is typed. `parse` gives undefined, or throws, for text that is no such value. */
export interface Notation {
  readonly isMultiline: boolean;
  format(value: unknown): string;
  parse(text: string): unknown;
}

const TEXT: Notation = { isMultiline: true, format: String, parse: (text) => text };
const NUMBER: Notation = {
  isMultiline: false,
  format: String,
  parse: (text) => (text.trim() && Number.isFinite(Number(text)) ? Number(text) : undefined),
};
const BIGINT: Notation = { ...NUMBER, parse: (text) => (text.trim() ? BigInt(text) : undefined) };
const JSON_VALUE: Notation = {
  isMultiline: true,
  format: (value) => JSON.stringify(value, null, 2),
  parse: (text) => JSON.parse(text),
};

/** Undefined for a field that a text box does not suit, such as a date or a boolean. */
export function notationOf({ mine, theirs }: ConflictField): Notation | undefined {
  const value = mine ?? theirs;
  if (typeof value === "string") return TEXT;
  if (typeof value === "number") return NUMBER;
  if (typeof value === "bigint") return BIGINT;
  return (isPlainObject(value) || Array.isArray(value)) && !checkKind("json", value) ? JSON_VALUE : undefined;
}

interface Props {
  readonly notation: Notation;
  readonly initial: unknown;
  readonly labelledBy: string;
  /** Said while the text is no value of its kind. */
  readonly invalid: string;
  /** Gets undefined while that is so. */
  readonly onChange: (value: unknown) => void;
}

/** A box for a value that neither side had. */
export function OwnValue({ notation, initial, labelledBy, invalid, onChange }: Props): ReactElement {
  const [entry, setEntry] = useState(() => ({ typed: notation.format(initial), isValid: true }));
  const enter = (typed: string): void => {
    let value: unknown;
    try {
      value = notation.parse(typed);
    } catch {
      // Shown below, like any other text that is no value.
    }
    setEntry({ typed, isValid: value !== undefined });
    onChange(value);
  };
  const Box = notation.isMultiline ? "textarea" : "input";
  return (
    <>
      <Box
        data-own=""
        value={entry.typed}
        aria-labelledby={labelledBy}
        aria-invalid={!entry.isValid || undefined}
        onChange={({ target }) => enter(target.value)}
      />
      {!entry.isValid && <span role="alert">{invalid}</span>}
    </>
  );
}
