import { checkValue, type Issue, own, type RowId, sameValue, valueId } from "#protocol";
import { isFiledDraft } from "../edit/other-writers.js";
import { type Change, draftOf, type FieldError } from "../ledger/change.js";
import { foreignFields, originOf } from "../ledger/origins.js";
import { ownTemporaryKeys, usedTemporaryKeys } from "../ledger/temporary-keys.js";
import type { SetModel } from "../model/sets.js";
import { isTemporary } from "../model/temporary-keys.js";
import type { Writer } from "../state/writer.js";
import { isForeign } from "./revisions.js";
import { sharedErrors } from "./shared-validators.js";

export const DANGLING = "Refers to a new row that was removed or rejected.";
const OVERRIDDEN = "Refers to a new row's generated field, which has since been set. Give this field that value too.";

/** What a draft showed in the generated fields that its insert now sets. */
const overriddenKeys = (set: SetModel | undefined, change: Change): unknown[] =>
  Object.entries(draftOf(change) ?? {}).flatMap(([field, key]) =>
    own(set?.description.fields, field)?.generated && !sameValue(change.values[field], key) ? [key] : [],
  );

/** Gives the errors that the generated rules find in a change. The server checks it all again, and more. */
export function validator(writer: Writer): (change: Change) => FieldError[] {
  const { ledger, sets } = writer.state;
  let living: Set<RowId> | undefined;
  let overridden: Set<RowId> | undefined;
  const pending = (): Change[] => writer.changesets.flatMap(({ slot }) => [...ledger.contents(slot)]);
  const problemWith = (key: unknown): string | false => {
    if (isFiledDraft(writer, key)) return false;
    living ??= new Set(pending().flatMap((change) => ownTemporaryKeys(change).map(([, each]) => valueId(each))));
    if (living.has(valueId(key))) return false;
    overridden ??= new Set(
      pending()
        .flatMap((change) => overriddenKeys(sets.get(change.set), change))
        .map(valueId),
    );
    return overridden.has(valueId(key)) ? OVERRIDDEN : DANGLING;
  };
  return (change) => {
    const { description, roles }: Partial<SetModel> = sets.get(change.set) ?? {};
    const errors: FieldError[] = [];
    for (const field in change.values) {
      const [value, rules] = [change.values[field], own(description?.fields, field)];
      // Only the server can judge what was entered under another schema.
      if (originOf(change, field) && !isTemporary(value)) continue;
      const message = isTemporary(value)
        ? problemWith(value)
        : rules &&
          checkValue(
            rules.converted
              ? { ...rules, kind: "custom", checks: typeof value === "string" ? (rules.checks ?? []) : [] }
              : rules,
            value,
          );
      if (message) errors.push({ field, message });
    }
    for (const field of change.op === "insert" && foreignFields(change).length === 0 ? (roles?.insertable ?? []) : []) {
      if (description?.fields[field]?.required && !(field in change.values))
        errors.push({ field, message: "Is required." });
    }
    const message =
      change.actions.length > 0 &&
      usedTemporaryKeys({ ...change, values: {} })
        .map(problemWith)
        .find(Boolean);
    if (message) errors.push({ field: null, message });
    return errors;
  };
}

/** Puts the errors that the generated rules and the application's validators find on the open edits, and gives them. */
export function checkOpenEdits(writer: Writer): Issue[] {
  const { state, open } = writer;
  const { ledger } = state;
  const issues: Issue[] = [];
  const errorsOf = validator(writer);
  const altered: { change: Change; errors: FieldError[] }[] = [];
  (open ? ledger.changesOf(open.slot) : []).forEach((change, at) => {
    const errors = [...errorsOf(change), ...(isForeign(change) ? [] : sharedErrors(writer, change))];
    for (const error of errors) issues.push({ change: at, set: change.set, ...error });
    // A validator's message on one field can be mended by an edit of another.
    if (!sameValue(errors, change.errors ?? [])) altered.push({ change, errors });
  });
  if (altered.length === 0) return issues;
  state.run(() => {
    for (const { change, errors } of altered)
      if (ledger.contents(change.slot).has(change)) ledger.replace(change, { ...change, errors });
  });
  return issues;
}
