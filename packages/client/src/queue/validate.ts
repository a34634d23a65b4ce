import { checkValue, type Issue, own, type RowId, valueId } from "#protocol";
import { isFiledDraft } from "../edit/other-writers.js";
import type { Change, FieldError } from "../ledger/change.js";
import { ownTemporaryKeys, usedTemporaryKeys } from "../ledger/temporary-keys.js";
import type { SetModel } from "../model/sets.js";
import { isTemporary } from "../model/temporary-keys.js";
import type { Writer } from "../state/writer.js";

export const DANGLING = "Refers to a new row that was removed or rejected.";

/** Gives the errors that the generated rules find in a change. The server checks it all again, and more. */
export function validator(writer: Writer): (change: Change) => FieldError[] {
  const { ledger, sets } = writer.state;
  let living: Set<RowId> | undefined;
  const isDangling = (key: unknown): boolean => {
    if (isFiledDraft(writer, key)) return false;
    living ??= new Set(
      writer.changesets.flatMap(({ slot }) =>
        [...ledger.contents(slot)].flatMap((change) => ownTemporaryKeys(change).map(([, each]) => valueId(each))),
      ),
    );
    return !living.has(valueId(key));
  };
  return (change) => {
    const { description, roles }: Partial<SetModel> = sets.get(change.set) ?? {};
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

/** Puts the errors that the generated rules find on the open edits, and gives them. */
export function checkOpenEdits(writer: Writer): Issue[] {
  const { state, open } = writer;
  const { ledger } = state;
  const issues: Issue[] = [];
  const errorsOf = validator(writer);
  const failed: { change: Change; errors: FieldError[] }[] = [];
  (open ? ledger.changesOf(open.slot) : []).forEach((change, at) => {
    const errors = errorsOf(change);
    for (const error of errors) issues.push({ change: at, set: change.set, ...error });
    if (errors.length > 0) failed.push({ change, errors });
  });
  if (failed.length === 0) return issues;
  state.run(() => {
    for (const { change, errors } of failed)
      if (ledger.contents(change.slot).has(change)) ledger.replace(change, { ...change, errors });
  });
  return issues;
}
