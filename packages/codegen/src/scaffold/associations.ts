import { type Column, getTableColumns } from "drizzle-orm";
import { describeColumn, isReserved } from "#server";
import { Names, pascalCase } from "../render/source-text.js";
import type { ForeignKey } from "./link-tables.js";
import type { PlannedSet } from "./plan.js";
import { camelCase, lowerFirst, plural } from "./words.js";

/** A foreign key that leads to the key of a set. `by` has its fields in that key's order. */
interface Reference {
  readonly target: PlannedSet;
  readonly by: readonly string[];
  /** What the target is to the row, such as its `author`. */
  readonly role: string;
}

const ID_SUFFIX = /(_id|Id|ID)$/;

/** Gives the sets their associations. Those of foreign keys come first, and so get the plain names. */
export function associate(sets: readonly PlannedSet[], notes: string[]): void {
  for (const holder of sets) associateDirectly(holder, sets, notes);
  for (const holder of sets) associateThrough(holder, sets, notes);
}

function associateDirectly(holder: PlannedSet, sets: readonly PlannedSet[], notes: string[]): void {
  const { foreignKeys } = holder.facts;
  for (const foreignKey of foreignKeys) {
    const reference = referenceOf(holder, foreignKey, sets);
    if (!reference) {
      notes.push(
        `No association for ${holder.exported}.${foreignKey.from.join(", ")}: it does not refer to the key of a set, with the same type.`,
      );
      continue;
    }
    const { target, by, role } = reference;
    add(holder, [role, `${role}${target.entity}`], { one: target.set, by });
    const isOnly = holder !== target && foreignKeys.filter(({ table }) => table === target.table).length === 1;
    const rows = plural(holder.set);
    add(target, [isOnly ? rows : "", `${rows}By${pascalCase(role)}`], { many: holder.set, by });
  }
}

function associateThrough(holder: PlannedSet, sets: readonly PlannedSet[], notes: string[]): void {
  const [first, second] = holder.link?.ends.map((end) => referenceOf(holder, end, sets)) ?? [];
  if (!first || !second) return;
  const addFrom = (near: Reference, far: Reference): string => {
    // A column such as `followerId` says more than the set's name does. One such as Prisma's `A` says nothing.
    const isTelling = far.by.length === 1 && ID_SUFFIX.test(far.by[0] as string) && far.role !== "";
    const rows = plural(isTelling ? far.role : far.target.set);
    const association = { many: far.target.set, through: holder.set, by: near.by, to: far.by };
    return `${near.target.set}.${add(near.target, [rows, `${rows}Via${pascalCase(holder.set)}`], association)}`;
  };
  const names = [addFrom(first, second), addFrom(second, first)];
  notes.push(`${holder.exported} is a link table: ${names.join(" and ")} go through it.`);
}

function referenceOf(holder: PlannedSet, foreignKey: ForeignKey, sets: readonly PlannedSet[]): Reference | undefined {
  const { from, table, to } = foreignKey;
  const target = sets.find((each) => each.table === table);
  if (!target) return undefined;
  const by = target.key.map((field) => from[to.indexOf(field)] as string);
  const fits = (field: string | undefined, at: number): boolean =>
    !!field &&
    !("exclude" in (holder.options.fields?.[field] ?? {})) &&
    kindOf(holder, field) === kindOf(target, target.key[at] as string);
  if (by.length !== from.length || !by.every(fits)) return undefined;
  const role = from.length === 1 ? camelCase((from[0] as string).replace(ID_SUFFIX, "")) : lowerFirst(target.entity);
  return { target, by, role };
}

const kindOf = ({ table }: PlannedSet, field: string): string =>
  describeColumn(getTableColumns(table)[field] as Column).kind;

/** Adds an association under the first of these names that is free, and gives that. */
function add({ table, associations }: PlannedSet, wishes: readonly string[], association: object): string {
  const taken = new Names([...Object.keys(getTableColumns(table)), ...Object.keys(associations)]);
  const name = taken.take(wishes.filter((wish) => wish && !isReserved("association", wish)));
  associations[name] = association;
  return name;
}
