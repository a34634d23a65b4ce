import type { SetModel } from "../../define/model.js";
import type { Reaches } from "../../store/watch.js";
import type { Admitted } from "../2-admit/admit.js";
import { type Change, hasValues } from "../changeset/change.js";
import { memoize } from "../changeset/memoize.js";
import { hasVersion, isChild } from "../compositions/seams.js";
import { fieldsToCompare } from "../schemas/seams.js";
import { isBin } from "../soft-delete/seams.js";

/** How little of a set's rows a transaction can do with. Undefined stands for the whole row. */
export interface NeededFields {
  readonly beforeWrite: readonly string[] | undefined;
  readonly afterWrite: readonly string[] | undefined;
  /** `afterWrite`, if the write's own word on them will do. A scope, or a parent's version, takes a read after all writes. */
  readonly fromWrite?: readonly string[] | undefined;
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
export function neededFields(admitted: Admitted, reaches: Reaches): Map<SetModel, NeededFields> {
  const { changes, bySet } = admitted;
  const needed = new Map<SetModel, NeededFields>();
  if (!changes.every(isPlainUpdate)) return needed;
  // One twin's write alters the other's row.
  if (admitted.twins.size > 0) return needed;
  const movesParents = [...bySet.keys()].some(isChild);
  for (const [set, group] of bySet) {
    const { rules } = set;
    // These are shown the whole row.
    if (rules.validate || rules.onUpdate || rules.afterCommit || isBin(set)) continue;
    // The order of a rename goes by its old values.
    const targets = [...set.targetFields, ...(reaches.get(set)?.actsOnUpdateOf ?? [])];
    if (targets.some((field) => group.some(({ values }) => field in values))) continue;
    const compared = withCompared(set, group);
    if (!group[0]?.asSent) needed.set(set, { beforeWrite: compared, afterWrite: undefined });
    else if (isAlteredOnlyByChanges(admitted, reaches, set, group)) {
      const fields = withWritten(set, group);
      // Where the rows have different fields written, each one's others must be seen to be as they were.
      const isUniform = group.every(({ asSent }) => asSent?.positions === group[0]?.asSent?.positions);
      const needsRead = admitted.scopes.get(set) || movesParents;
      needed.set(set, {
        beforeWrite: isUniform ? compared : fields,
        afterWrite: fields,
        fromWrite: needsRead ? undefined : fields,
      });
    }
  }
  return needed;
}

const isPlainUpdate = ({ op, settled, ifMatch, isRestore }: Change): boolean =>
  op === "update" && !settled && !ifMatch && !isRestore;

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
