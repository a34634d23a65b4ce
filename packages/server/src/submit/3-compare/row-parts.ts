import type { SetModel } from "../../define/model.js";
import type { Reaches } from "../../store/watch.js";
import type { Admitted } from "../2-admit/admit.js";
import { type Change, hasValues } from "../changeset/change.js";
import { memoize } from "../changeset/memoize.js";
import { hasVersion } from "../compositions/seams.js";
import { fieldsToCompare } from "../schemas/seams.js";
import { isBin } from "../soft-delete/seams.js";

/** The fields of a set's rows that a save reads, so that a small edit of large rows is small. Undefined stands for all. */
export interface RowParts {
  readonly beforeWrite: readonly string[] | undefined;
  readonly afterWrite: readonly string[] | undefined;
}

/**
 * For each set that a changeset names. Only a changeset of plain updates ever does with less than whole rows:
 *
 * | The answer                                            | Before the write         | After it                     |
 * | ----------------------------------------------------- | ------------------------ | ---------------------------- |
 * | Has whole rows                                        | The tokens               | The row                      |
 * | Is lean, and nothing but the changes alters the rows  | The tokens               | Those, and what was written  |
 * | Is lean, and something else may                       | The row, to compare with | The row                      |
 */
export function rowParts(admitted: Admitted, reaches: Reaches): Map<SetModel, RowParts> {
  const { changes, bySet } = admitted;
  const parts = new Map<SetModel, RowParts>();
  // One twin's write alters the other's row.
  if (!changes.every(isPlainUpdate) || admitted.twins.size > 0) return parts;
  for (const [set, group] of bySet) {
    if (updatesNeedWholeRows(set, group, reaches)) continue;
    const beforeWrite = withCompared(set, group);
    if (!group[0]?.asSent) parts.set(set, { beforeWrite, afterWrite: toAnswer(admitted, set) });
    else if (isAlteredOnlyByChanges(admitted, reaches, set, group))
      parts.set(set, { beforeWrite, afterWrite: withWritten(set, group) });
  }
  return parts;
}

/** The row, less the optional fields that its answer will lack. */
function toAnswer({ call }: Admitted, set: SetModel): readonly string[] | undefined {
  const fields = call.projection.toRead(set);
  return fields && [...new Set([...guardFields(set), ...fields])];
}

export const isPlainUpdate = ({ op, settled, ifMatch, isRestore }: Change): boolean =>
  op === "update" && !settled && !ifMatch && !isRestore;

/** A rule is shown the stored rows, or the order of a rename goes by their old values. */
export function updatesNeedWholeRows(set: SetModel, updates: readonly Change[], reaches: Reaches): boolean {
  const { validate, onUpdate, afterCommit } = set.rules;
  if (validate || onUpdate || afterCommit || isBin(set)) return true;
  const targets = [...set.targetFields, ...(reaches.get(set)?.actsOnUpdateOf ?? [])];
  return targets.some((field) => updates.some(({ values }) => field in values));
}

function isAlteredOnlyByChanges(
  { call, watched }: Admitted,
  reaches: Reaches,
  set: SetModel,
  group: readonly Change[],
): boolean {
  const interceptors = [...call.runtime.model.interceptors, ...set.interceptors];
  return (
    !watched &&
    reaches.get(set)?.altersOtherColumns === false &&
    // With no version, another writer may have set any field.
    hasVersion(set) &&
    // These two are given the whole row: an interceptor, and the receipt of a change that writes nothing.
    !interceptors.some(({ uploadResponse }) => uploadResponse) &&
    group.every(hasValues)
  );
}

/** All that it takes to compare and to order updates. */
const guardFields = memoize(({ key, roles, references }: SetModel): readonly string[] => [
  ...new Set([...key, ...roles.tokens, ...references.flatMap(({ from }) => from)]),
]);

/** Those, with the fields whose schemas must leave what is stored in them alone. */
function withCompared(set: SetModel, group: readonly Change[]): readonly string[] {
  const more = fieldsToCompare(group);
  return more.length > 0 ? [...new Set([...guardFields(set), ...more])] : guardFields(set);
}

/** The guard fields, with the fields that any of the changes sets, and the ones that Drizzle's `$onUpdate` adds. */
function withWritten(set: SetModel, group: readonly Change[]): string[] {
  const fields = new Set(guardFields(set));
  const shapes = new Set(group.map(({ asSent }) => asSent?.positions));
  for (const positions of shapes) for (const field of positions?.keys() ?? []) fields.add(field);
  for (const { name, column } of set.entity.fields.values()) if (column.onUpdateFn) fields.add(name);
  return [...fields];
}
