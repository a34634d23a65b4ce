import { type Column, getTableColumns, is, type Table, View } from "drizzle-orm";
import { defineEntity, describeColumn, isReserved, readTable, softDeleteProblem, type TableFacts } from "#server";
import { Names, pascalCase } from "../render/source-text.js";
import { associate } from "./associations.js";
import { findLinkTable, type LinkTable } from "./link-tables.js";
import { isRowVersion, mayBeRowVersion } from "./row-version.js";
import { isProvidersTable, isSignInTable, looksSecret } from "./secrets.js";
import { bare, camelCase, singular } from "./words.js";

export interface PlannedSet {
  /** The table's name among the schema file's exports. */
  readonly exported: string;
  readonly table: Table;
  readonly facts: TableFacts;
  readonly key: readonly string[];
  /** Only if its rows do nothing but link two others. */
  readonly link: LinkTable | undefined;
  readonly set: string;
  readonly entity: string;
  readonly options: { fields?: Record<string, object>; concurrencyCheck?: true; lastWriteWins?: true };
  /** The fields that are not excluded. */
  readonly shown: readonly string[];
  readonly allow: readonly string[];
  readonly associations: Record<string, object>;
}

export interface Plan {
  readonly sets: readonly PlannedSet[];
  /** What was skipped or decided, for the user to review. */
  readonly notes: readonly string[];
}

export function planService(exports: Readonly<Record<string, unknown>>): Plan {
  const notes: string[] = [];
  const sets: PlannedSet[] = [];
  const [setNames, entityNames] = [new Names([]), new Names(["schema", "defineEntity", "defineService"])];
  const allFacts = Object.values(exports).flatMap((value) => readTable(value) ?? []);
  for (const [exported, value] of Object.entries(exports).sort(([a], [b]) => (a < b ? -1 : 1))) {
    const facts = readTable(value);
    if (is(value, View)) notes.push(`Skipped ${exported}: it is a view.`);
    if (!facts || sets.some(({ table }) => table === value)) continue;
    if (/^(_ifmatch_|__drizzle|sqlite_)/.test(facts.name)) {
      notes.push(`Skipped ${exported}: it is a tool's own table.`);
      continue;
    }
    const table = value as Table;
    const columns = Object.entries<Column>(getTableColumns(table));
    const link = findLinkTable(table, facts, allFacts);
    const key = link?.key ?? facts.primaryKey;
    const surrogate = facts.primaryKey.filter((field) => !key.includes(field));
    const isKey = (field: string): boolean => key.includes(field);
    const isSecret = ([field, column]: [string, Column]): boolean => looksSecret(field, column, facts);
    const secretKey = columns.find((each) => isKey(each[0]) && isSecret(each))?.[0];
    if (isProvidersTable(facts)) {
      notes.push(`Skipped ${exported}: the schema ${facts.schema} looks like one for sign-in or for secrets.`);
      continue;
    }
    if (
      isSignInTable(
        exported,
        facts,
        columns.map(([field]) => field),
      )
    ) {
      notes.push(
        `Skipped ${exported}: it looks like a table of a sign-in library, which alone should read and write it.`,
      );
      continue;
    }
    if (secretKey) {
      notes.push(`Skipped ${exported}: its key ${secretKey} looks like a secret, and a key cannot be hidden.`);
      continue;
    }
    const version = columns.find(([field, column]) => isRowVersion(field, column, facts))?.[0];
    const flag = columns.find(
      ([field, column]) =>
        /^((is|soft)?deleted|(soft)?deleted(at|on|date)|deletiondate)$/.test(bare(field)) &&
        !softDeleteProblem(column, describeColumn(column), isKey(field)),
    )?.[0];
    const hidden = columns.filter(
      ([field, column]) => !isKey(field) && (isReserved("field", field) || isSecret([field, column])),
    );
    const fields = Object.fromEntries([
      // Marked, because Drizzle's types do not carry a composite key.
      ...(key.length > 1 ? key.map((field) => [field, { key: true }]) : []),
      ...surrogate.map((field) => [field, { readOnly: true }]),
      ...(version ? [[version, { timestamp: true }]] : []),
      ...(flag ? [[flag, { softDelete: true }]] : []),
      ...hidden.map(([field]) => [field, { exclude: true }]),
    ]);
    const hasData = columns.length > key.length + surrogate.length + hidden.length;
    // With nothing but its key in view, a row has no value that a client could check.
    const options: PlannedSet["options"] = {
      ...(!version && (hasData || hidden.length === 0 ? { concurrencyCheck: true } : { lastWriteWins: true })),
      ...(Object.keys(fields).length > 0 && { fields }),
    };
    const name = camelCase(exported);
    try {
      defineEntity(pascalCase(singular(name)), table, options as never);
    } catch (error) {
      notes.push(`Skipped ${exported}: ${(error as Error).message}`);
      continue;
    }
    notes.push(guardNote(exported, options, version, columns));
    if (surrogate.length > 0)
      notes.push(`${exported} is keyed by ${key.join(" and ")}, so that a link is found by its ends.`);
    if (flag) notes.push(`${exported}.${flag} marks a deleted row: a delete sets it, and such rows are hidden.`);
    const blocker = hidden.find(([, column]) => describeColumn(column).required)?.[0];
    for (const [field] of hidden)
      notes.push(
        `Excluded ${exported}.${field}: ${isReserved("field", field) ? "its name is reserved" : "it looks like a secret"}.`,
      );
    if (blocker) notes.push(`${exported} does not allow insert until an onInsert rule sets ${blocker}.`);
    sets.push({
      exported,
      table,
      facts,
      key,
      link,
      set: setNames.take([isReserved("set", name) ? `${name}Set` : name]),
      entity: entityNames.take([pascalCase(singular(name)), `${pascalCase(name)}Entity`]),
      options,
      shown: columns.filter((each) => !hidden.includes(each)).map(([field]) => field),
      allow: [...(blocker ? [] : ["insert"]), ...(hasData ? ["update"] : []), "delete"],
      associations: {},
    });
  }
  associate(sets, notes);
  return { sets, notes };
}

function guardNote(
  exported: string,
  options: PlannedSet["options"],
  version: string | undefined,
  columns: readonly [string, Column][],
): string {
  if (version) return `${exported}.${version} is the timestamp: triggers will change its value with every write.`;
  if (options.lastWriteWins) return `${exported} has no field to check, so the last write wins.`;
  const candidate = columns.find(([field, column]) => mayBeRowVersion(field, column))?.[0];
  const hint = candidate ? ` If ${candidate} only counts the row's writes, mark it "timestamp: true" instead.` : "";
  return `${exported} is checked by the values of its fields.${hint}`;
}
