import {
  hasFieldType,
  IfmatchError,
  isPlainObject,
  isPromise,
  objectionsIn,
  own,
  quoted,
  type Row,
  type ServiceDescription,
} from "#protocol";
import { isAmendable } from "../edit/record-edit.js";
import type { Change, FieldError } from "../ledger/change.js";
import { fold } from "../ledger/fold.js";
import { misuse } from "../model/misuse.js";
import type { SetModel } from "../model/sets.js";
import { isTemporary } from "../model/temporary-keys.js";
import type { Writer } from "../state/writer.js";

export type Validators = Readonly<Record<string, SetModel["validate"]>> | undefined;

/** Refuses a `validate` option that would never run. */
export function checkValidators(service: ServiceDescription, given: unknown = {}): void {
  const usage = `"validate" takes a function for each of some sets: ${Object.keys(service.sets).join(", ")}.`;
  if (!isPlainObject(given)) throw misuse(usage);
  for (const [name, validate] of Object.entries(given)) {
    const isUsable = own(service.sets, name) && (validate === undefined || typeof validate === "function");
    if (!isUsable) throw misuse(`${usage} It cannot use what it has under ${quoted(name)}.`);
  }
}

/** What the application's own validator says of an open edit. It is asked about the same rows as the service's rule is. */
export function sharedErrors(writer: Writer, change: Change): FieldError[] {
  const set = writer.state.sets.get(change.set);
  const validate = set?.validate;
  if (!validate) return [];
  const { op, values } = asItWillBeSent(writer, change);
  const isJudged = op === "insert" || (op === "update" && Object.keys(values).length > 0);
  const row = isJudged && isWellTyped(set, { op, values }) && writer.rowAt(set, change.id);
  if (!row) return [];
  const subject = `The validator of ${set.name}`;
  let answer: unknown;
  try {
    answer = validate({ op, row, values: { ...values } });
  } catch (cause) {
    throw new IfmatchError("USAGE", `${subject} threw, so nothing was sent. ${cause}`, { cause });
  }
  if (isPromise(answer)) {
    answer.then(undefined, () => {});
    throw misuse(`${subject} returned a promise. Make it synchronous, and leave async checks to the service.`);
  }
  const { fields } = set.description;
  return objectionsIn(answer).map(({ field, message }) => ({ field: own(fields, field) ? field : null, message }));
}

/** A correction is joined with the parked change that it corrects. So that of a refused new row is still an insert. */
function asItWillBeSent(writer: Writer, change: Change): Change {
  const changes = writer.stack(change.set, change.id)?.changes ?? [];
  const parked = changes.at(-2);
  return (parked && isAmendable(writer, parked) && fold(parked, change)) || change;
}

/** A new row that lacks a required field shows only a stand-in there. One that only the server can set is no lack. */
function isWellTyped({ description, roles }: SetModel, { op, values }: { op: Change["op"]; values: Row }): boolean {
  return Object.entries(description.fields).every(([name, field]) =>
    name in values
      ? isTemporary(values[name]) || hasFieldType(field, values[name])
      : op !== "insert" || !field.required || !roles.insertable.has(name),
  );
}
