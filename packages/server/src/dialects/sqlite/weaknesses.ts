import type { ServiceModel } from "../../define/model.js";
import type { TablePlan } from "../../store/table-plan.js";
import { undeclaredCaseWarnings } from "../../store/undeclared-case.js";
import type { Warning } from "../../store/warnings.js";
import type { SqliteTable } from "./catalog.js";
import { fold, hasWords } from "./ddl.js";
import { firedByVersion, placeOf } from "./quiet-update.js";
/** What a table has that weakens a guarantee, and that no trigger of ours can make up for. */
export function weaknessesOf(model: ServiceModel, plan: TablePlan, table: SqliteTable): Warning[] {
  const { entityName, primaryKey } = plan.set.entity;
  const warnings = undeclaredCaseWarnings(model, plan, ({ name }) => table.caseless.includes(fold(name)));
  const [key, otherKey] = plan.key;
  const keyType = table.columns.find(({ name }) => fold(name) === fold(key?.name ?? ""))?.type;
  const isRowid =
    table.kind === "table" && !otherKey && fold(keyType ?? "") === "integer" && plan.set.key === primaryKey;
  if (isRowid && !hasWords(table.sql, "autoincrement") && !hasWords(table.sql, "without rowid")) {
    warnings.push({
      kind: "reused keys",
      subject: plan.table,
      message: `${entityName}.${plan.set.key[0]} is generated without AUTOINCREMENT, so SQLite can give a deleted row's key to a new row. Declare it with primaryKey({ autoIncrement: true }).`,
    });
  }

  const version = plan.timestamp;
  for (const { name, isBefore, condition, writes, keepsIndex } of version ? firedByVersion(plan, table) : []) {
    // No shield can stand before a BEFORE trigger, and a table that is indexed by one has no shield at all.
    const seesOurUpdate = isBefore || placeOf(plan, table) === "last";
    if (!seesOurUpdate || keepsIndex || condition.includes(fold(version?.name ?? ""))) continue;
    const effect =
      writes.length > 0 ? "repeat its work, or undo the move" : "refuse or skip that, so that a conflict is missed";
    warnings.push({
      kind: "trigger on our update",
      subject: `${name} on ${plan.table}`,
      message: `The trigger ${name} also fires when ifmatch moves ${version?.qualified} after a plain SQL write, and can ${effect}. Declare it as UPDATE OF the other columns.`,
    });
  }
  return warnings;
}
