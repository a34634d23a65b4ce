import type { SetModel } from "../../define/model.js";
import type { Reaches } from "../../store/watch.js";
import type { Admitted } from "../2-admit/admit.js";
import { type Change, groupBySet } from "../changeset/change.js";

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
  const { changes } = admitted;
  const needed = new Map<SetModel, NeededFields>();
  if (!changes.every(({ op, settled, ifMatch }) => op === "update" && !settled && !ifMatch)) return needed;
  const groups = groupBySet(changes);
  for (const [set, group] of groups) {
    const { rules, binOf } = set;
    // These are shown the whole row.
    if (rules.validate || rules.onUpdate || rules.afterCommit || binOf.length > 0) continue;
    if (!group[0]?.asSent) needed.set(set, { beforeWrite: guardFields(set), afterWrite: undefined });
    else if (isAlteredOnlyByChanges(admitted, reaches, set, group)) {
      const fields = withWritten(set, group);
      // Where the rows have different fields written, each one's others must be seen to be as they were.
      const isUniform = group.every(({ asSent }) => asSent?.positions === group[0]?.asSent?.positions);
      const needsRead = admitted.scopes.get(set) || set.parent || [...groups.keys()].some(({ parent }) => parent);
      needed.set(set, {
        beforeWrite: isUniform ? guardFields(set) : fields,
        afterWrite: fields,
        fromWrite: needsRead ? undefined : fields,
      });
    }
  }
  return needed;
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
    (!!set.roles.timestamp || !!set.parent) &&
    // These two are given the whole row: an interceptor, and the receipt of a change that writes nothing.
    !interceptors.some(({ uploadResponse }) => uploadResponse) &&
    group.every(({ values }) => !isEmpty(values))
  );
}

function isEmpty(values: object): boolean {
  for (const _ in values) return false;
  return true;
}

const guards = new WeakMap<SetModel, readonly string[]>();

/** All that it takes to compare and to order updates. A table's plan keeps its readers by this array's identity. */
function guardFields(set: SetModel): readonly string[] {
  const { key, roles, references } = set;
  const fields = guards.get(set) ?? [...new Set([...key, ...roles.tokens, ...references.flatMap(({ from }) => from)])];
  guards.set(set, fields);
  return fields;
}

/** Those, with the fields that any of the changes sets, and the ones that Drizzle's `$onUpdate` adds. */
function withWritten(set: SetModel, group: readonly Change[]): string[] {
  const fields = new Set(guardFields(set));
  const shapes = new Set(group.map(({ asSent }) => asSent?.positions));
  for (const positions of shapes) for (const field of positions?.keys() ?? []) fields.add(field);
  for (const { name, column } of set.entity.fields.values()) if (column.onUpdateFn) fields.add(name);
  return [...fields];
}
