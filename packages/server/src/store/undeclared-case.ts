import { caseRuleOf } from "#protocol";
import type { ServiceModel } from "../define/model.js";
import type { ColumnPlan, TablePlan } from "./table-plan.js";
import type { Warning } from "./warnings.js";

/**
 * A client is generated with no database at hand. Unless a key's field says that it ignores case, the client takes two
 * spellings for two rows. `ignoresCase` is what the database says of a column.
 */
export function undeclaredCaseWarnings(
  { sets }: ServiceModel,
  { set, columns }: TablePlan,
  ignoresCase: (column: ColumnPlan) => boolean,
): Warning[] {
  const links = [...sets.values()].flatMap(({ references }) => references).filter((link) => link.set === set);
  const keys = new Set([...set.key, ...links.flatMap(({ to }) => to)]);
  const own = set.references.flatMap(({ from }) => from);
  return columns
    .filter(({ field }) => keys.has(field.name) || own.includes(field.name))
    .filter(({ field }) => !field.options.exclude && !caseRuleOf(set.description.fields[field.name]))
    .filter(ignoresCase)
    .map(({ field }) => {
      const subject = `${set.entity.entityName}.${field.name}`;
      return {
        kind: "undeclared case",
        subject,
        message: `The column of ${subject} ignores case, which clients are not told, so "get", "related", "include" and a pull of children miss a row that is spelled otherwise. Mark the field with "ignoresCase: true", and generate again.`,
      };
    });
}
