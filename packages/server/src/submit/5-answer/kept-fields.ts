import type { Field } from "../../define/entity.js";
import type { SetModel } from "../../define/model.js";
import { typeOf } from "../../drizzle/columns.js";
import { isSql } from "../../drizzle/fragments.js";
import type { Change } from "../changeset/change.js";
import type { PlannedWrite } from "../changeset/planned-write.js";
import { hasVersion } from "../compositions/seams.js";
import { isExactly, isKeyOrVersion, isSentAs } from "./lean.js";

// A plan chooses its receipt's fields before it has seen the rows, so it keeps more than lean.ts would. It leaves a field
// out only if nothing but the save alters the rows, and for each of them:
//
// | The field                                        | Because                                                 |
// | ------------------------------------------------ | ------------------------------------------------------- |
// | Is not written, in a row whose version is known  | The client has it                                       |
// | Is not written, and is the same as its original  | The same                                                |
// | Is written as it was sent, and can be large      | The database stores a text, JSON or bytes as they are   |

/** `writeOf` gives undefined for a change that writes nothing. */
export function leanFields(
  set: SetModel,
  changes: readonly Change[],
  writeOf: (change: Change) => PlannedWrite | undefined,
): string[] {
  return set.roles.names.filter((name) => {
    const field = set.entity.fields.get(name);
    if (!field || isKeyOrVersion(set, name) || field.column.onUpdateFn) return true;
    return !changes.every((change) => isKnownToClient(field, change, writeOf(change)));
  });
}

function isKnownToClient(
  field: Field,
  { set, op, asSent, original }: Change,
  write: PlannedWrite | undefined,
): boolean {
  const value = write?.values[field.name];
  const position = asSent?.positions.get(field.name);
  if (position === undefined) {
    const stored = write?.store?.[field.name];
    const isAsOriginal = stored !== undefined && isExactly(original[field.name], stored);
    return value === undefined && op !== "insert" && (hasVersion(set) || isAsOriginal);
  }
  if (value === undefined || isSql(value)) return false;
  return isStoredAsItIs(field) && isSentAs(asSent?.cells[position], value, set, field.name);
}

function isStoredAsItIs({ column, stored }: Field): boolean {
  const type = typeOf(column);
  return type.is === "text" ? !type.isPadded : type.is === "json" || stored.kind === "bytes";
}

/** The same for the parents of a composition, whose versions the client had. `writes` are those of their set. */
export function movedParentFields(set: SetModel, writes: readonly PlannedWrite[]): string[] {
  const isWritten = (name: string): boolean =>
    !!set.entity.fields.get(name)?.column.onUpdateFn || writes.some(({ values }) => name in values);
  return set.roles.names.filter((name) => isKeyOrVersion(set, name) || isWritten(name));
}
