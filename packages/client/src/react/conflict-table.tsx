import { Fragment, type ReactElement, type ReactNode, useState } from "react";
import type { Choice, ConflictField, Side } from "../observers/resolver/fields.js";
import { notationOf } from "../observers/resolver/notation.js";
import type { Words } from "../observers/resolver/text.js";
import { OwnValue } from "./resolver-own-value.js";

export type Column = "original" | Side;

/** A value as it is drawn. One that `isMarked` shows its own changes. */
export interface Shown {
  readonly content: ReactNode;
  readonly isMarked: boolean;
}

interface Props {
  /** A prefix for the ids of its parts. */
  readonly id: string;
  readonly fields: readonly ConflictField[];
  readonly text: Words;
  readonly classOf: (part: "table" | "overlap" | "merged") => string;
  readonly label: (field: string) => ReactNode;
  readonly show: (field: ConflictField, column: Column | "both") => Shown;
  /** False for a field such as a status, where a value that neither side had would make no sense. */
  readonly isFreeForm: (field: ConflictField) => boolean;
  /** Undefined if the conflict cannot be merged. */
  readonly choose: ((field: string, choice: Choice, own?: unknown) => void) | undefined;
}

const COLUMNS: readonly Column[] = ["original", "mine", "theirs"];

export function ConflictTable(props: Props): ReactElement {
  const { id, fields, text } = props;
  return (
    <table className={props.classOf("table")} aria-labelledby={`${id}-title`}>
      <thead>
        <tr>
          <th scope="col">{text.field}</th>
          {COLUMNS.map((column) => (
            <th key={column} id={`${id}-${column}`} scope="col">
              {text[column]}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {fields.map((field, at) => (
          <Fragment key={field.name}>
            <Sides {...props} field={field} rowId={`${id}-${at}`} />
            <Results {...props} field={field} rowId={`${id}-${at}`} />
          </Fragment>
        ))}
      </tbody>
    </table>
  );
}

interface RowProps extends Props {
  readonly field: ConflictField;
  readonly rowId: string;
}

/** The row with a field's original, mine and theirs. */
function Sides({ id, field, rowId, text, classOf, label, show, choose }: RowProps): ReactElement {
  const cell = (column: Column): ReactElement => {
    const valueId = `${rowId}-${column}`;
    const isChanged = column !== "original" && (field.changedBy === column || field.changedBy === "both");
    const { content, isMarked } = show(field, column);
    // The element tells a change apart where there is no style sheet, and for those who do not see its colours.
    const Value = isChanged && !isMarked ? "mark" : "span";
    const value = (
      <Value id={valueId} dir="auto" title={Value === "mark" ? text.changed : undefined}>
        {content}
      </Value>
    );
    return (
      <td key={column} data-column={column} data-label={text[column]} data-changed={isChanged ? "" : undefined}>
        {choose && field.isOverlap && column !== "original" ? (
          <label>
            {/* Old and new words, run together, would make a poor name. */}
            <input
              type="radio"
              name={rowId}
              value={column}
              checked={field.choice === column}
              aria-labelledby={`${rowId} ${id}-${column}${isMarked ? "" : ` ${valueId}`}`}
              aria-describedby={isMarked ? valueId : undefined}
              onChange={() => choose(field.name, column)}
            />
            {value}
          </label>
        ) : (
          value
        )}
      </td>
    );
  };
  const isMerged = !!choose && field.isMerged;
  const badge = field.isOverlap ? "overlap" : isMerged ? "merged" : undefined;
  return (
    <tr
      data-field={field.name}
      data-overlap={field.isOverlap ? (field.choice ?? "undecided") : undefined}
      data-merged={isMerged ? "" : undefined}
    >
      <th scope="row">
        <span id={rowId}>{label(field.name)}</span>
        {badge && " "}
        {badge && <strong className={classOf(badge)}>{text[badge]}</strong>}
      </th>
      {COLUMNS.map(cell)}
    </tr>
  );
}

/** The row beneath, with what neither side had: the merged value, or an overlap's other choices. */
function Results({ field, rowId, text, show, isFreeForm, choose }: RowProps): ReactElement | null {
  // It outlasts the choice, so that a look at another one does not wipe it.
  const [typed, setTyped] = useState<unknown>();
  const notation = field.isOverlap ? notationOf(field) : undefined;
  if (field.isOverlap && !isFreeForm(field)) return null;
  if (!choose || (field.both === undefined && !notation)) return null;
  const side = field.choice === "theirs" ? field.theirs : field.mine;
  const start = field.own ?? typed ?? field.both ?? side ?? field.theirs ?? field.mine;
  const radio = (choice: "both" | "own"): ReactElement => (
    <input
      type="radio"
      name={rowId}
      value={choice}
      checked={field.choice === choice}
      aria-labelledby={`${rowId} ${rowId}-${choice}`}
      aria-describedby={choice === "both" ? `${rowId}-result` : undefined}
      onChange={() => choose(field.name, choice, start)}
    />
  );
  const both = field.both !== undefined && (
    <>
      <strong id={`${rowId}-both`}>{field.isMerged ? text.result : text.both}</strong>{" "}
      <span id={`${rowId}-result`} dir="auto">
        {show(field, "both").content}
      </span>
    </>
  );
  return (
    <tr data-results={field.name}>
      <td />
      <td colSpan={COLUMNS.length}>
        {both && field.isMerged && <div data-result="merged">{both}</div>}
        {both && !field.isMerged && (
          // biome-ignore lint/a11y/noLabelWithoutControl: radio gives the control
          <label data-result="both">
            {radio("both")}
            {both}
          </label>
        )}
        {notation && (
          // biome-ignore lint/a11y/noLabelWithoutControl: radio gives the control
          <label data-result="own">
            {radio("own")}
            <span id={`${rowId}-own`}>{text.own}</span>
          </label>
        )}
        {notation && field.choice === "own" && (
          <OwnValue
            notation={notation}
            initial={start}
            labelledBy={`${rowId} ${rowId}-own`}
            invalid={text.invalid}
            onChange={(value) => {
              if (value !== undefined) setTyped(value);
              choose(field.name, "own", value);
            }}
          />
        )}
      </td>
    </tr>
  );
}
