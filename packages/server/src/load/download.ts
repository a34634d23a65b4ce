import type { Row } from "#protocol";
import type { Call } from "../call/call.js";
import { project } from "../call/projection.js";
import type { SetModel } from "../define/model.js";

export async function beforeDownload(call: Call, sets: Iterable<SetModel>): Promise<void> {
  for (const set of sets) {
    for (const { downloadRequest } of call.interceptorsOf(set))
      await downloadRequest?.(call.exchange({ set: set.name }));
  }
}

export async function afterDownload(call: Call, downloaded: ReadonlyMap<SetModel, readonly Row[]>): Promise<void> {
  for (const [set, stored] of downloaded) {
    let rows: readonly Row[] | undefined;
    for (const { downloadResponse } of call.interceptorsOf(set)) {
      if (!downloadResponse) continue;
      // Frozen, so that an attempt to redact a field fails aloud. A changed row would spoil its tokens.
      rows ??= Object.freeze(stored.map((row) => Object.freeze(project(set, row))));
      await downloadResponse(call.exchange({ set: set.name, rows }));
    }
  }
}
