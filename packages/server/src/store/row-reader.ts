import { IfmatchError, type Row } from "#protocol";
import type { Field } from "../define/entity.js";

interface Source {
  readonly name: string;
  readonly sql: string;
  readonly column: { readonly name: string; readonly field: Field; read(driverValue: unknown): unknown };
}

export class UnsafeInteger extends Error {
  constructor() {
    super(
      'an integer that a JavaScript number cannot hold exactly. Give the column { mode: "bigint" }, which on SQLite takes numeric().',
    );
  }
}

function unreadable(entityName: string, { name, options }: Field, cause: unknown): IfmatchError {
  const subject = options.exclude || options.restricted ? entityName : `${entityName}.${name}`;
  const problem = cause instanceof UnsafeInteger ? cause.message : "a stored value that its column type cannot read.";
  return new IfmatchError("INTERNAL_SERVER_ERROR", `${subject} holds ${problem}`, { cause });
}

/** What reading such a value would throw. */
export const unsafeInteger = (entityName: string, field: Field): IfmatchError =>
  unreadable(entityName, field, new UnsafeInteger());

/** A select list, and the way from its cells to a row. */
export class RowReader {
  readonly selection: string;
  readonly width: number;
  readonly #template: Row;

  constructor(
    private readonly entityName: string,
    readonly sources: readonly Source[],
  ) {
    this.selection = sources.map(({ sql }) => sql).join(", ");
    this.width = sources.length;
    // Copying a template gives every row one compact hidden class.
    this.#template = Object.fromEntries(sources.map(({ name }) => [name, null]));
  }

  positionOf(field: string): number {
    return this.sources.findIndex(({ name }) => name === field);
  }

  decode(cells: readonly unknown[], offset: number = 0): Row {
    const row: Record<string, unknown> = { ...this.#template };
    let at = 0;
    try {
      for (; at < this.width; at++) {
        const { name, column } = this.sources[at] as Source;
        const cell = cells[offset + at];
        if (cell !== null) row[name] = column.read(cell);
      }
    } catch (cause) {
      throw unreadable(this.entityName, (this.sources[at] as Source).column.field, cause);
    }
    return row;
  }
}
