import { IfmatchError, type Issue } from "#protocol";
import type { Call } from "../../call/call.js";
import type { ChangeView, Interceptors } from "../../define/rules.js";
import { type Change, groupBySet, issueOn, viewOf } from "../changeset/change.js";

/** The service's interceptors get every change, and a set's get that set's, if it has any. */
export function audiences(call: Call, changes: readonly Change[]): [Interceptors, readonly Change[]][] {
  const all = call.runtime.model.interceptors.map((each): [Interceptors, readonly Change[]] => [each, changes]);
  for (const [set, group] of groupBySet(changes.filter(({ set }) => set.interceptors.length > 0))) {
    for (const each of set.interceptors) all.push([each, group]);
  }
  return all;
}

/** Runs the `uploadRequest` interceptors, and gives what they have rejected. */
export async function beforeUpload(call: Call, changes: readonly Change[]): Promise<Issue[]> {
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
  return issues;
}
