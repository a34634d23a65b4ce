import { IfmatchError, type Issue, withIssues } from "#protocol";
import type { ChangeView, Interceptors } from "../define/rules.js";
import type { Call } from "../host/call.js";
import { savedRows } from "../host/projection.js";
import type { Applied } from "./apply.js";
import { type Change, groupBySet, issueOn, viewOf } from "./change.js";

/** The service's interceptors get every change, and a set's get that set's, if it has any. */
function audiences(call: Call, changes: readonly Change[]): [Interceptors, readonly Change[]][] {
  const all = call.runtime.model.interceptors.map((each): [Interceptors, readonly Change[]] => [each, changes]);
  for (const [set, group] of groupBySet(changes.filter(({ set }) => set.interceptors.length > 0))) {
    for (const each of set.interceptors) all.push([each, group]);
  }
  return all;
}

export async function beforeUpload(call: Call, changes: readonly Change[]): Promise<void> {
  const issues: Issue[] = [];
  for (const [{ uploadRequest }, group] of audiences(call, changes)) {
    if (!uploadRequest) continue;
    const views = new Map(group.map((change) => [viewOf(change), change]));
    const reject = (view: ChangeView, reason: string): void => {
      const change = views.get(view);
      if (!change) throw new IfmatchError("USAGE", 'reject takes one of the objects in "changes", not a copy.');
      issues.push(issueOn(change, null, String(reason)));
    };
    await uploadRequest(call.exchange({ changes: [...views.keys()], reject }));
  }
  if (issues.length > 0) throw withIssues("UNPROCESSABLE_CONTENT", issues);
}

/** Never throws: the changeset is saved, and the client must hear so. */
export async function afterUpload(call: Call, changes: readonly Change[], { answer, rows }: Applied): Promise<void> {
  const { model, onError } = call.runtime;
  const guarded = async (hook: () => unknown): Promise<void> => {
    try {
      await hook();
    } catch (error) {
      onError(error, { committed: true });
    }
  };
  for (const { set, op, index } of changes) {
    const { afterCommit } = set.rules;
    if (!afterCommit || op === "check") continue;
    const { key, before = null, after = null } = rows[index] as Applied["rows"][number];
    await guarded(() => afterCommit({ ctx: call.ctx, op, key, row: after, before }));
  }
  for (const [{ uploadResponse }, group] of audiences(call, changes)) {
    if (!uploadResponse) continue;
    await guarded(() => {
      const all = savedRows(model, answer.saved);
      return uploadResponse(
        call.exchange({
          changes: group.map(viewOf),
          saved: group.flatMap(({ index }) => all[index] ?? []),
        }),
      );
    });
  }
}
