import type { ServiceModel } from "../../define/model.js";
import { quote } from "../../drizzle/fragments.js";
import type { TablePlan } from "../../store/table-plan.js";
import { undeclaredCaseWarnings } from "../../store/undeclared-case.js";
import type { Warning } from "../../store/warnings.js";
import { columnOf, type PostgresCatalog, type PostgresTable, type StoredTrigger } from "./catalog.js";
import type { Setting } from "./inspect.js";
import { TRIGGER_MARK } from "./names.js";
import { formOf, mayHoldFloats } from "./selection.js";

export const ON_STANDBY: string =
  "The database is a hot standby, where a pull would miss changes, so pulls and live updates are refused. Host the service on the primary, or on Drizzle's withReplicas.";

/** What a table has that weakens a guarantee, and that no trigger of ours can make up for. */
export function tableWeaknesses(model: ServiceModel, plan: TablePlan, table: PostgresTable): Warning[] {
  const { set } = plan;
  const warnings = undeclaredCaseWarnings(model, plan, ({ name }) => {
    const { plainType, hasCaselessCollation } = columnOf(table, name);
    return hasCaselessCollation || /\bcitext$/.test(plainType);
  });
  warnings.push(...misdeclaredTexts(plan, table));
  const knowsCaller = model.onTransaction.length > 0;

  const isLater = ({ name, isBeforeRowWrite }: StoredTrigger): boolean =>
    isBeforeRowWrite && name > `${TRIGGER_MARK}_ifmatch_` && !name.startsWith(`${TRIGGER_MARK}_ifmatch_`);
  for (const { name } of plan.timestamp ? table.family.flatMap(({ triggers }) => triggers.filter(isLater)) : []) {
    warnings.push({
      kind: "later trigger",
      subject: `${name} on ${plan.table}`,
      message: `The trigger ${name} fires after the one that moves ${plan.timestamp?.qualified}, and a conflict is missed if it sets that column. Give it a name that begins with an ASCII letter.`,
    });
  }
  const heir = table.family.slice(1).find(({ isPartition }) => !isPartition);
  if (heir) {
    warnings.push({
      kind: "heir",
      subject: plan.table,
      message: `${heir.name} inherits from ${plan.table}, and no index keeps a key from being in both. A write to such a key is refused. Give each table its own range of keys, or use partitions.`,
    });
  }

  if (table.hasRowSecurity && !table.isUnderPolicies && !knowsCaller && !set.rules.scope && !set.parent) {
    warnings.push({
      kind: "bypassed policies",
      subject: plan.table,
      message: `${plan.table} has row-level security, and this host's role bypasses it, so every caller can read all of ${set.name}. Take the caller's role in onTransaction, or give the set a scope.`,
    });
  }
  if (table.hasRowSecurity && knowsCaller && model.sync && !model.identity) {
    warnings.push({
      kind: "policies without identity",
      subject: plan.table,
      message: `${plan.table} has row-level security and ${model.name} syncs, so a device would keep one user's rows for the next. Add .identity().`,
    });
  }
  if (table.forcesRowSecurity && table.isUnderPolicies && set.children.length > 0) {
    warnings.push({
      kind: "forced policies",
      subject: plan.table,
      message: `${plan.table} forces row-level security on its owner, so a plain SQL write to a child moves its parent's version only if that writer may update the parent. Install the triggers as a role with BYPASSRLS.`,
    });
  }

  // With onTransaction, it is the caller's role that needs these.
  const needed = new Set(["select", ...set.description.allow]);
  const lacking = knowsCaller ? [] : [...needed].filter((right) => !table.rights.includes(right));
  if (lacking.length > 0) {
    warnings.push({
      kind: "lacking rights",
      subject: `${plan.table} (${lacking.join(", ")})`,
      message: `This host's role lacks ${lacking.join(", ")} on ${plan.table}, so such requests to ${set.name} are refused. Grant that, or narrow "allow".`,
    });
  }
  return warnings;
}

/** A client spells keys and operands as their declared type stores them, and a text column keeps every spelling apart. */
function misdeclaredTexts({ set, columns }: TablePlan, table: PostgresTable): Warning[] {
  return columns.flatMap(({ name, field }): Warning[] => {
    const { comparedAs } = set.description.fields[field.name] ?? {};
    const { type, plainType } = columnOf(table, name);
    if (!comparedAs || /^(char|citext)$/.test(comparedAs) || !/^(text|character varying)$/.test(plainType)) return [];
    const subject = `${set.entity.entityName}.${field.name}`;
    const message = `${subject} is declared as ${field.column.getSQLType()}, and its column is ${type}, so a client's filters and links can miss rows. Declare it as text and generate again, or change the column's type.`;
    return [{ kind: "misdeclared text", subject, message }];
  });
}

/** Drizzle's own date columns are read alike under any DateStyle. Any other that holds a date gets the session's text. */
export function dateStyleWeaknesses({ dateStyle }: Setting, { tables }: PostgresCatalog): string[] {
  const exposed = [...tables].flatMap(([plan, table]) =>
    plan.columns.filter(
      ({ name, field }) =>
        /^(date|timestamp|ts(tz)?(multi)?range)/.test(columnOf(table, name).plainType) &&
        formOf(field.column) !== "json",
    ),
  );
  if (dateStyle.startsWith("ISO") || exposed.length === 0) return [];
  return [
    `This connection's DateStyle is ${dateStyle}, in which the dates of ${exposed.map(({ qualified }) => qualified).join(", ")} can be misread. Set it to ISO for the host's role, or declare each as a date or a timestamp.`,
  ];
}

/** A read raises `extra_float_digits` through `set_config`, which a database can keep from its roles. */
export function floatWeaknesses({ floatDigits, maySetConfig }: Setting, { tables }: PostgresCatalog): string[] {
  const exposed = [...tables.keys()].flatMap(({ columns }) =>
    columns.filter(({ field }) => mayHoldFloats(field.column)),
  );
  if (floatDigits > 0 || maySetConfig || exposed.length === 0) return [];
  return [
    `This connection's extra_float_digits is ${floatDigits}, and not every role may call set_config, so the floats of ${exposed.map(({ qualified }) => qualified).join(", ")} are rounded, and a conflict in their last digits is missed. Set it to 1 for the host's role.`,
  ];
}

export function settingWeaknesses(
  { floorSchema, tables }: Setting,
  ourTables: readonly string[],
  withoutSequence: readonly TablePlan[],
  readers: readonly string[],
): string[] {
  const warnings: string[] = [];
  const list = ourTables.map(quote).join(", ");
  if (ourTables.some((name) => tables[name]?.length))
    warnings.push(
      `This host's role lacks rights on ifmatch's own tables, so saves or pruning will fail. Grant it select, insert, update and delete on ${list}.`,
    );
  if (withoutSequence.length > 0) {
    warnings.push(
      `The triggers' owner may not create the schema ${floorSchema}, so the versions of rows deleted from ${withoutSequence.map(({ table }) => table).join(", ")} are kept in a table. Large deletes then slow inserts down, and a REPEATABLE READ insert can repeat a version. Create that schema for this role, and install again.`,
    );
  }
  if (readers.length > 0)
    warnings.push(
      `${readers.join(", ")} can read whole rows in ifmatch's tables, by default privileges. Unless a host connects as such a role, run: revoke all on ${list} from ${readers.join(", ")};`,
    );
  return warnings;
}
