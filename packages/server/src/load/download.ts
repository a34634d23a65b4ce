import { isBytes, isDate, isPlainObject, type Row } from "#protocol";
import type { Call } from "../call/call.js";
import type { Projection } from "../call/projection.js";
import type { SetModel } from "../define/model.js";

export async function beforeDownload(call: Call, sets: Iterable<SetModel>): Promise<void> {
  for (const set of sets) {
    call.sets.add(set.name);
    for (const { downloadRequest } of call.interceptorsOf(set))
      await downloadRequest?.(call.exchange({ set: set.name }));
  }
}

/** Stored rows of one set, and what a reply will have of them. */
export interface Downloaded {
  readonly set: SetModel;
  readonly rows: readonly Row[];
  readonly projection: Projection;
}

/** Rows that are `"shared"` go to other callers too, so interceptors get copies of their values. */
export async function afterDownload(call: Call, downloaded: readonly Downloaded[], use?: "shared"): Promise<void> {
  // Frozen, so that an attempt to redact a field fails aloud. A changed row would spoil its tokens.
  const shown = ({ set, rows, projection }: Downloaded): Row[] =>
    rows.map((row) => Object.freeze(use ? (copyOf(projection.row(set, row)) as Row) : projection.row(set, row)));

  for (const set of new Set(downloaded.map((each) => each.set))) {
    let rows: readonly Row[] | undefined;
    for (const { downloadResponse } of call.interceptorsOf(set)) {
      if (!downloadResponse) continue;
      rows ??= Object.freeze(downloaded.filter((each) => each.set === set).flatMap(shown));
      await downloadResponse(call.exchange({ set: set.name, rows }));
    }
  }
}

function copyOf(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(copyOf);
  if (isDate(value)) return new Date(value.getTime());
  if (isBytes(value)) return Buffer.isBuffer(value) ? Buffer.from(value) : new Uint8Array(value);
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, copyOf(item)]));
}
