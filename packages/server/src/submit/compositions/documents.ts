import { follow, pick, type Row, type RowId, rowId, type StoredDocument } from "#protocol";
import type { Call, Scopes } from "../../call/call.js";
import { linkedId, parentLink, type SetModel } from "../../define/model.js";
import { type Budget, OverBudget } from "../../store/budget.js";
import { type Session, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import { groupBySet } from "../changeset/change.js";
import { type Located, readChildren, type StoredRow } from "../changeset/look-up.js";

// A document is a composition's root with all that is below it. `scopes` has only the sets that the caller may read.

/** The rows from a document's root down to one of its rows. Empty if the caller has no such row, deleted or not. */
export type Line = readonly StoredRow[];

/** The line to each of the places, in order. It takes one lookup for each set on the way up. */
export function* readLines(session: Session, places: readonly Located[], scopes: Scopes, budget: Budget): Task<Line[]> {
  const lines = new Map<Located, Line>();
  for (const [set, group] of groupBySet(places)) {
    if (!scopes.has(set)) continue;
    const keys = [...new Map(group.map(({ key }) => [rowId(set.key, key), key])).values()];
    const found = yield* session.find(set, keys, { scope: scopes.accessTo(set), budget });
    const rows = found.map(visible).filter((row) => row !== undefined);
    const link = set.parent;
    const parents = link ? rows.map((row) => ({ set: link.set, key: follow(row, link.from, link.to) ?? {} })) : [];
    const above = yield* readLines(session, parents.filter(hasKey), scopes, budget);
    const byParent = new Map(above.map((line) => [idOfLast(line), line]));
    const byId = new Map<RowId, Line>();
    for (const row of rows) {
      const start = link ? byParent.get(linkedId(link.set, link.to, row, link.from)) : [];
      if (start) byId.set(linkedId(set, set.key, row), [...start, { set, row }]);
    }
    for (const place of group) lines.set(place, byId.get(linkedId(set, set.key, place.key)) ?? []);
  }
  return places.map((place) => lines.get(place) ?? []);
}

const hasKey = ({ set, key }: Located): boolean => set.key.every((field) => field in key);

function idOfLast(line: Line): RowId | undefined {
  const last = line.at(-1);
  return last && linkedId(last.set, last.set.key, last.row);
}

/** A document's root. `row` is undefined if it is gone, or soft-deleted. */
export interface Root extends Located {
  readonly row: Row | undefined;
}

/** Each root with what a load would show below it. Where that is past the limits, the roots of that set come alone. */
export function* readDocuments(
  { runtime: { limits }, projection }: Call,
  session: Session,
  roots: readonly Root[],
  scopes: Scopes,
  budget: Budget,
): Task<StoredDocument[]> {
  let rowsLeft = limits.maxIncludedRows;

  /** `owners` has, by each of the parents, the list of its document's rows. */
  function* readBelow(set: SetModel, parents: readonly Row[], owners: ReadonlyMap<RowId, StoredRow[]>): Task<void> {
    for (const child of set.children.filter((each) => scopes.has(each))) {
      const options = { scope: scopes.get(child), take: rowsLeft + 1, only: projection.toRead(child), budget };
      const rows = yield* readChildren(session, child, parents, options);
      if (rows.length > rowsLeft) throw budget.exceeded();
      rowsLeft -= rows.length;
      const below = new Map<RowId, StoredRow[]>();
      for (const row of rows) {
        const list = owners.get(linkedId(set, set.key, row, parentLink(child).from));
        list?.push({ set: child, row });
        if (list) below.set(linkedId(child, child.key, row), list);
      }
      yield* readBelow(child, rows, below);
    }
  }

  const documents: StoredDocument[] = [];
  for (const [set, group] of groupBySet(roots)) {
    if (set.children.length === 0 || set.parent || !scopes.has(set)) continue;
    const distinct = new Map(group.map((root) => [linkedId(set, set.key, root.key), root]));
    const lists = new Map([...distinct.keys()].map((id): [RowId, StoredRow[]] => [id, []]));
    const living = [...distinct.values()].flatMap(({ row }) => (row ? [row] : []));
    const isWhole = yield* fits(readBelow(set, living, lists));
    const sets = setsBelow(set, scopes);
    for (const [id, { key, row }] of distinct) {
      const packer = projection.packer();
      packer.add(set.name, row ?? pick(set.key, key), !row);
      for (const each of isWhole ? (lists.get(id) ?? []) : []) packer.add(each.set.name, each.row);
      documents.push({ rows: packer.packed, ...((isWhole || !row) && { sets }) });
    }
  }
  return documents;
}

const setsBelow = ({ children }: SetModel, scopes: Scopes): string[] =>
  children.filter((child) => scopes.has(child)).flatMap((child) => [child.name, ...setsBelow(child, scopes)]);

function* fits(reads: Task<void>): Task<boolean> {
  try {
    yield* reads;
    return true;
  } catch (error) {
    if (error instanceof OverBudget) return false;
    throw error;
  }
}
