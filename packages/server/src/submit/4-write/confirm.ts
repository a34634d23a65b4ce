import { type Row, sameFields, sameValue } from "#protocol";
import type { SetModel } from "../../define/model.js";
import { isSql } from "../../drizzle/fragments.js";
import { canonicalNumber } from "../../store/json-numbers.js";
import { type Session, type Violation, visible, type Write } from "../../store/store.js";
import type { Task } from "../../store/task.js";

// The database raised no error for these writes, and did not say that it made them. A BEFORE trigger, a rule or a policy
// has skipped them. What is stored now decides:
//
// | Write  | The row now                      | Verdict                                                    |
// | ------ | -------------------------------- | ---------------------------------------------------------- |
// | Either | Is gone                          | `done`: a cascade or a handler was first                   |
// | Update | Has the values                   | `done`: it changed nothing, or the trigger made it itself  |
// | Delete | Differs from what it was before  | `spared`: the trigger has set a flag in the delete's place |
// | Either | Otherwise                        | A violation                                                |

export type Verdict = "done" | "spared" | Violation;

export function* confirmUpdates(session: Session, set: SetModel, writes: readonly Write[]): Task<Verdict[]> {
  const found = yield* session.find(
    set,
    writes.map(({ key }) => key),
  );
  const verdicts = writes.map(({ values }, at) => {
    const row = visible(found[at]);
    return !row || hasValues(set, row, values) ? "done" : undefined;
  });
  return yield* refusingTheRest(session, set, verdicts);
}

/** `before` has each row as it was just before its delete. */
export function* confirmDeletes(
  session: Session,
  set: SetModel,
  keys: readonly Row[],
  before: readonly (Row | undefined)[],
): Task<Verdict[]> {
  const fields = [...set.entity.fields.keys()];
  const verdicts = (yield* session.find(set, keys)).map(visible).map((row, at) => {
    if (!row) return "done";
    return sameFields(fields, before[at] ?? row, row) ? undefined : "spared";
  });
  return yield* refusingTheRest(session, set, verdicts);
}

function* refusingTheRest(
  session: Session,
  set: SetModel,
  verdicts: readonly ("done" | "spared" | undefined)[],
): Task<Verdict[]> {
  const violation = verdicts.includes(undefined) ? yield* session.whySkipped(set) : undefined;
  return verdicts.map((verdict) => verdict ?? (violation as Violation));
}

/** What an SQL expression would have given is not known, so only the other values can show that the row is as wanted. */
function hasValues({ entity }: SetModel, row: Row, values: Row): boolean {
  const known = Object.entries(values).filter(([, value]) => !isSql(value));
  const isStored = ([name, value]: [string, unknown]): boolean =>
    entity.fields.get(name)?.stored.order === "decimal"
      ? canonicalNumber(String(value)) === canonicalNumber(String(row[name]))
      : sameValue(value, row[name]);
  return known.length > 0 && known.every(isStored);
}
