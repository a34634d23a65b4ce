import { type ReactElement, useState } from "react";
import type { Notation } from "../observers/resolver/notation.js";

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
    const value = notation.parse(typed);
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
