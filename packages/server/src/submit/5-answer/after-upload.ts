import type { Call } from "../../call/call.js";
import { savedRows } from "../../call/projection.js";
import { audiences } from "../2-admit/before-upload.js";
import { viewOf } from "../changeset/change.js";
import type { Applied } from "./answer.js";

/** Never throws: the changeset is saved, and the client must hear so. */
export async function afterUpload(call: Call, { changes, rowOf, wholeRows }: Applied): Promise<void> {
  const { model } = call.runtime;
  const guarded = async (hook: () => unknown): Promise<void> => {
    try {
      await hook();
    } catch (error) {
      call.report(error, true);
    }
  };
  for (const change of changes) {
    const { set, op } = change;
    const { afterCommit } = set.rules;
    if (!afterCommit || op === "check") continue;
    const { key, before = null, after = null } = rowOf(change);
    await guarded(() => afterCommit({ ctx: call.ctx, op, key, row: after, before }));
  }
  for (const [{ uploadResponse }, group] of audiences(call, changes)) {
    if (!uploadResponse) continue;
    await guarded(() => {
      const all = savedRows(model, wholeRows());
      return uploadResponse(
        call.exchange({
          changes: group.map(viewOf),
          saved: group.flatMap(({ index }) => all[index] ?? []),
        }),
      );
    });
  }
}
