import { follow, type LinkTable, own, quoted, type Row, sameValue } from "#protocol";
import { misuse } from "../model/misuse.js";
import type { SetModel } from "../model/sets.js";
import type { Writer } from "../state/writer.js";
import { link, type Pair, unlink } from "./link-and-unlink.js";

/** The seam by which an optional part adds members to a set. `edit` runs each call that edits. */
export type MoreMembers = (writer: Writer, set: SetModel, tools: { edit<T>(work: () => T): T }) => object;

/** Gives a set its `link` and `unlink`. A generated file names this if its service has a many-to-many association. */
export const links: MoreMembers = (writer, set, { edit }) => {
  const member =
    (act: (writer: Writer, pair: Pair) => void) =>
    (row: unknown, association: string, other: unknown): void =>
      edit(() => act(writer, pairOf(writer, set, row, association, other)));
  return { link: member(link), unlink: member(unlink) };
};

function pairOf({ state }: Writer, set: SetModel, row: unknown, name: string, other: unknown): Pair {
  const [farName, through] = manyToMany(set, name);
  const [table, far] = [through.set, farName].map((each) => state.sets.get(each)) as [SetModel, SetModel];
  const ends = [
    { set, key: state.bases.keys.within(keyOf(set, row)) },
    { set: far, key: state.bases.keys.within(keyOf(far, other)) },
  ] as const;
  const [by, to] = [follow(ends[0].key, set.key, through.by), follow(ends[1].key, far.key, through.to)];
  // Both ends may be named with one field, such as a tenant's id.
  const shared = through.by.find((field) => through.to.includes(field) && !sameValue(by?.[field], to?.[field]));
  if (shared) throw misuse(`These rows differ in ${table.name}.${shared}, so ${set.name}.${name} cannot link them.`);
  return { table, ends, key: { ...by, ...to } };
}

function manyToMany({ name, description: { associations = {} } }: SetModel, wanted: string): [string, LinkTable] {
  const association = own(associations, wanted);
  if (association?.through) return [association.set, association.through];
  const names = Object.keys(associations).filter((each) => associations[each]?.through);
  const hint = names.length > 0 ? `Use one of: ${names.join(", ")}.` : 'Declare one with "through".';
  throw misuse(`${name} has no many-to-many association ${quoted(wanted)}. ${hint}`);
}

function keyOf({ name, key }: SetModel, row: unknown): Row {
  const given = typeof row === "object" && row !== null && follow(row as Row, key, key);
  if (given) return given;
  throw misuse(`A row of ${name} is needed here, with its key (${key.join(", ")}). Load the row first.`);
}
