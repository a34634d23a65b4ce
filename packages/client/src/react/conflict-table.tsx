import type { ReactElement, ReactNode } from "react";
import type { ConflictResolverText } from "./resolver-text.js";
import type { ConflictField, Side } from "./use-conflict-resolver.js";

export type Column = "original" | Side;

interface Props {
  /** A prefix for the ids of its parts. */
  readonly id: string;
  readonly fields: readonly ConflictField[];
  readonly text: ConflictResolverText;
  readonly classOf: (part: "table" | "overlap") => string;
  readonly label: (field: string) => ReactNode;
  readonly show: (field: ConflictField, column: Column) => ReactNode;
  /** Undefined if the conflict cannot be merged. */
  readonly choose: ((field: string, side: Side) => void) | undefined;
}

const COLUMNS: readonly Column[] = ["original", "mine", "theirs"];

export function ConflictTable({ id, fields, text, classOf, label, show, choose }: Props): ReactElement {
  const cell = (field: ConflictField, at: number, column: Column): ReactElement => {
    const [rowId, valueId] = [`${id}-${at}`, `${id}-${at}-${column}`];
    const isChanged = column !== "original" && (field.changedBy === column || field.changedBy === "both");
    // The element tells a change apart where there is no style sheet, and for those who do not see its colours.
    const Value = isChanged ? "mark" : "span";
    const value = (
      <Value id={valueId} title={isChanged ? text.changed : undefined}>
        {show(field, column)}
      </Value>
    );
    return (
      <td key={column} data-column={column} data-label={text[column]} data-changed={isChanged ? "" : undefined}>
        {choose && field.isOverlap && column !== "original" ? (
          <label>
            <input
              type="radio"
              name={rowId}
              value={column}
              checked={field.choice === column}
              aria-labelledby={`${rowId} ${id}-${column} ${valueId}`}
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

  return (
    <table className={classOf("table")} aria-labelledby={`${id}-title`}>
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
          <tr
            key={field.name}
            data-field={field.name}
            data-overlap={field.isOverlap ? (field.choice ?? "undecided") : undefined}
          >
            <th scope="row">
              <span id={`${id}-${at}`}>{label(field.name)}</span>
              {field.isOverlap && " "}
              {field.isOverlap && <strong className={classOf("overlap")}>{text.overlap}</strong>}
            </th>
            {COLUMNS.map((column) => cell(field, at, column))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
