import { checkValue, own, type RowId, valueId } from "#protocol";
import type { SetModel } from "../model/sets.js";
import { isTemporary } from "../model/temporary-keys.js";
import type { Change, FieldError } from "../state/change.js";
import type { State } from "../state/state.js";
import { ownTemporaryKeys, usedTemporaryKeys } from "./dependencies.js";

export const DANGLING = "Refers to a new row that was removed or rejected.";

/** Gives the errors that the generated rules find in a change. The server checks it all again, and more. */
export function validator({ ledger, sets }: State): (change: Change) => FieldError[] {
  let living: Set<RowId> | undefined;
  const isDangling = (key: unknown): boolean => {
    living ??= new Set(
      ledger.changesets.flatMap(({ slot }) =>
        [...ledger.contents(slot)].flatMap((change) => ownTemporaryKeys(change).map(([, each]) => valueId(each))),
      ),
    );
    return !living.has(valueId(key));
  };
  return (change) => {
    const { description, roles } = sets.get(change.set) ?? ({} as Partial<SetModel>);
    const errors: FieldError[] = [];
    for (const field in change.values) {
      const [value, rules] = [change.values[field], own(description?.fields, field)];
      const message = isTemporary(value)
        ? isDangling(value) && DANGLING
        : rules &&
          checkValue(
            rules.converted
              ? { ...rules, kind: "custom", checks: typeof value === "string" ? (rules.checks ?? []) : [] }
              : rules,
            value,
          );
      if (message) errors.push({ field, message });
    }
    for (const field of change.op === "insert" ? (roles?.insertable ?? []) : []) {
      if (description?.fields[field]?.required && !(field in change.values))
        errors.push({ field, message: "Is required." });
    }
    if (change.actions.length > 0 && usedTemporaryKeys({ ...change, values: {} }).some(isDangling))
      errors.push({ field: null, message: DANGLING });
    return errors;
  };
}
