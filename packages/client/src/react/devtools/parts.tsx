import type { ReactElement, ReactNode } from "react";
import type { Cell } from "../../devtools/cells.js";
import type { DevtoolsObserver } from "../../devtools/devtools-observer.js";
import type { RowView } from "../../devtools/edit-views.js";
import { PAGE_SIZE, type Paged } from "../../devtools/paging.js";

export type Tone = "plain" | "good" | "busy" | "warn" | "bad";

export interface WithModel {
  readonly model: DevtoolsObserver;
}

export const figure = (count: number): string => count.toLocaleString("en");

export function Badge({ tone, children }: { readonly tone: Tone; readonly children: ReactNode }): ReactElement {
  return (
    <span className="badge" data-tone={tone}>
      {children}
    </span>
  );
}

export function Value({ cell }: { readonly cell: Cell | undefined }): ReactElement {
  return <bdi data-kind={cell?.kind ?? "none"}>{cell?.text ?? "–"}</bdi>;
}

export function Empty({ title, children }: { readonly title: string; readonly children: ReactNode }): ReactElement {
  return (
    <p className="empty">
      <strong>{title}</strong>
      {children}
    </p>
  );
}

export function Failure({ error }: { readonly error: { code: string; message: string } }): ReactElement {
  return (
    <p className="failure">
      <code>{error.code}</code> {error.message}
    </p>
  );
}

interface PagerProps extends WithModel {
  readonly list: string;
  readonly of: Paged<unknown>;
}

export function Pager({ model, list, of: { page, total, items } }: PagerProps): ReactElement | null {
  if (total <= PAGE_SIZE) return null;
  const last = Math.ceil(total / PAGE_SIZE) - 1;
  // Not `disabled`, which would take the keyboard's place from the button that has reached the end.
  const button = (label: string, sign: string, to: number): ReactElement => (
    <button type="button" aria-label={label} aria-disabled={to === page} onClick={() => model.showPage(list, to)}>
      {sign}
    </button>
  );
  return (
    <div className="pager">
      <span>
        {figure(page * PAGE_SIZE + 1)}–{figure(page * PAGE_SIZE + items.length)} of {figure(total)}
      </span>
      {button("First page", "«", 0)}
      {button("Previous page", "‹", Math.max(page - 1, 0))}
      {button("Next page", "›", Math.min(page + 1, last))}
      {button("Last page", "»", last)}
    </div>
  );
}

interface RowsProps extends WithModel {
  readonly list: string;
  readonly rows: Paged<RowView>;
  /** The headings of a field's three sides, and the word for a clash. */
  readonly words: readonly [base: string, mine: string, theirs: string, clash: string];
}

export const EDIT_WORDS: RowsProps["words"] = ["Base", "Edit", "Cached now", "changed"];

/** Rows, each with its fields from three sides. */
export function Rows({ model, list, rows, words: [base, mine, theirs, clash] }: RowsProps): ReactElement {
  return (
    <>
      <table className="rows">
        <thead>
          <tr>
            {["Row", "Field", base, mine, theirs].map((heading) => (
              <th key={heading} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        {rows.items.map((row, at) => (
          <Row key={at} row={row} clash={clash} />
        ))}
      </table>
      <Pager model={model} list={list} of={rows} />
    </>
  );
}

function Row({ row, clash }: { readonly row: RowView; readonly clash: string }): ReactElement {
  const { fields, notes } = row;
  const hasNote = notes.length > 0 || fields.length === 0;
  const name = (
    <th scope="rowgroup" rowSpan={fields.length + (hasNote ? 1 : 0)}>
      <span className="op" data-op={row.kind}>
        {row.kind}
      </span>{" "}
      {row.set} <bdi className="key">{row.key}</bdi>
    </th>
  );
  return (
    <tbody>
      {fields.map((field, at) => (
        <tr key={field.name} data-clashes={field.clashes}>
          {at === 0 && name}
          <td className="field">{field.name}</td>
          <td>
            <Value cell={field.base} />
          </td>
          <td className="mine">
            <Value cell={field.mine} />
          </td>
          <td className="theirs">
            <Value cell={field.theirs} /> {field.clashes && <Badge tone="warn">{clash}</Badge>}
          </td>
        </tr>
      ))}
      {hasNote && (
        <tr>
          {fields.length === 0 && name}
          <td colSpan={4} className="note">
            {notes.join(" · ") || "The whole row"}
          </td>
        </tr>
      )}
    </tbody>
  );
}
