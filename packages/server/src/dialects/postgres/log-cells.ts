import { ensure } from "#protocol";
import type { SetModel } from "../../define/model.js";
import { literal } from "../../drizzle/fragments.js";
import type { Cells } from "../../store/driver.js";
import { type LogEntry, LogGap } from "../../store/store.js";
import { cellOf, type TablePlan } from "../../store/table-plan.js";
import { columnOf } from "./catalog.js";
import type { OldTexts } from "./old-rows.js";
import type { PostgresHosted } from "./session.js";

/** Where one set's cells are in a row. */
interface Layout {
  readonly plan: TablePlan;
  readonly key: readonly number[];
  readonly old: { readonly at: number; readonly columns: readonly string[] } | undefined;
}

const OWN_CELLS: readonly string[] = [
  "e.xid::text",
  "e.seq::text",
  "e.nonce::text",
  "e.name",
  "case when e.is_old then 1 end",
];

/** A select list that reads the entries of several sets from the log `e`, each with its key in that key's own types. */
export class LogCells {
  /** An entry's `xid`, `seq` and `nonce` come first. */
  readonly selection: string;
  readonly #layouts = new Map<unknown, Layout>();

  /** `oldColumns` names what to bring of a set's old rows. */
  constructor(
    { plans, catalog }: PostgresHosted,
    sets: readonly SetModel[],
    oldColumns: (set: SetModel) => readonly string[],
  ) {
    // Sets whose keys have one name and type share a cell, which keeps the rows narrow.
    const cells = new Map<string, { readonly at: number; readonly names: string[] }>();
    const place = (set: SetModel, expression: string): number => {
      const cell = ensure(cells, expression, () => ({ at: OWN_CELLS.length + cells.size, names: [] as string[] }));
      cell.names.push(literal(set.name));
      return cell.at;
    };
    for (const set of sets) {
      const plan = plans.get(set) as TablePlan;
      const key = plan.key.map((column) => {
        const { plainType } = columnOf(catalog.of(plan), column.name);
        return place(set, cellOf(column, `(${textOf(column.name)})::${plainType}`));
      });
      const columns = oldColumns(set);
      const old = columns.length > 0 ? { at: place(set, oldTextsOf(columns)), columns } : undefined;
      this.#layouts.set(set.name, { plan, key, old });
    }
    const forSets = [...cells].map(([cell, { names }]) => `case when e.name in (${names.join(", ")}) then ${cell} end`);
    this.selection = [...OWN_CELLS, ...forSets].join(", ");
  }

  /** The entries of the sets, set by set, and what came of their old rows. Throws a `LogGap` if one has no key. */
  decode(rows: readonly Cells[]): { entries: LogEntry[]; oldTexts: Map<LogEntry["id"], OldTexts> } {
    const bySet = new Map([...this.#layouts.values()].map((layout): [Layout, LogEntry[]] => [layout, []]));
    const oldTexts = new Map<LogEntry["id"], OldTexts>();
    for (const row of rows) {
      const [, seq, nonce, name, isOld] = row;
      const layout = this.#layouts.get(name);
      if (!layout) continue;
      const { plan, old } = layout;
      const key = layout.key.map((at) => row[at]);
      if (key.includes(null)) throw new LogGap();
      const id = `${seq}:${nonce}`;
      bySet.get(layout)?.push({ id, set: plan.set, key: plan.decodeKey(key), hasOldRow: isOld !== null });
      if (old && row[old.at] !== null)
        oldTexts.set(id, { columns: old.columns, texts: JSON.parse(row[old.at] as string) });
    }
    return { entries: [...bySet.values()].flat(), oldTexts };
  }
}

const textOf = (column: string): string => `e.image ->> ${literal(column)}`;

/** A JSON array. It is null if the image lacks one of the columns, or has left its value out. */
const oldTextsOf = (columns: readonly string[]): string =>
  `case when e.is_old and e.image ?& array[${columns.map(literal).join(", ")}] then to_json(array[${columns.map(textOf).join(", ")}])::text end`;
