import { isPlainObject, type Row } from "#protocol";
import type { Limits } from "../call/options.js";
import { openCursor, sealCursor } from "../load/cursor.js";
import type { LogMark, LogPosition } from "../store/store.js";
import type { Attempts, Fingerprint } from "./fingerprint.js";

/**
 * How far a client's pull has come. It first downloads its sets page by page, and then reads the log from where that stood
 * when the download began. Rows are always read as they are now, so the client has a true state at the log's end.
 */
export interface Progress {
  readonly position: LogPosition;
  readonly stage: Stage;
  /** The digests of the filters that the client's rows were chosen by. */
  readonly filters: Readonly<Record<string, unknown>>;
  /** While only the sets with new filters are being downloaded, their names. */
  readonly only?: readonly unknown[] | undefined;
  /** The last row that was sent has more children than a reply holds. The rest of them come before the stage goes on. */
  readonly family?: Family | undefined;
  /** Until the pull is done, its rows can show writes up to here, past `position`. A restore may undo just those. */
  readonly reached?: LogMark | undefined;
}

export type Stage =
  /** `set` counts the sets that are done, and `after` is a load's cursor in the next. */
  | { readonly is: "download"; readonly set: number; readonly after: string | null }
  | { readonly is: "log" }
  /** The rows of the next `limit` entries did not fit in one reply. The first `done` of those rows have been sent. */
  | { readonly is: "entries"; readonly limit: number; readonly done: number };

export interface Family {
  readonly set: string;
  readonly key: Row;
  /** Counts the sets below it that are done. `after` is a load's cursor in the next. */
  readonly below: number;
  readonly after: string | null;
}

/** A download's place comes first, because a server of table format 1 reads only a cursor's first four parts. */
export function sealProgress(madeFor: Fingerprint, progress: Progress, attempts?: Attempts): string {
  const { position, stage, family, filters, only, reached } = progress;
  const download = stage.is === "download" ? stage : undefined;
  const parts = [
    madeFor.shape,
    position,
    download?.set,
    download?.after,
    stage.is === "entries" ? stage : undefined,
    family,
    Object.keys(filters).length > 0 ? filters : undefined,
    download && only,
    madeFor.types,
    reached,
    attempts,
  ];
  return sealCursor(parts.slice(0, parts.findLastIndex((part) => part !== undefined) + 1));
}

const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;
const isAfter = (value: unknown): value is string | null => value === null || typeof value === "string";

export interface OpenedCursor {
  readonly madeFor: Fingerprint;
  readonly attempts: Attempts | undefined;
  readonly progress: Progress;
}

/** Undefined for a cursor that is not sound. */
export function openProgress(cursor: unknown, limits: Limits): OpenedCursor | undefined {
  const parts = openCursor(cursor, limits) ?? [];
  const [shape, position, set, after, entries, family, filters = {}, only, types, reached, attempts] = parts;
  const stage = readStage(set, after, entries);
  if (typeof position !== "string" || !stage) return undefined;
  if (!isPlainObject(filters) || !(only === undefined || Array.isArray(only))) return undefined;
  if (!(family === undefined || isFamily(family)) || !(reached === undefined || isMark(reached))) return undefined;
  const progress = { position, stage, family, filters, only, reached };
  return { madeFor: { shape, types }, attempts: isAttempts(attempts) ? attempts : undefined, progress };
}

const isMark = (value: unknown): value is LogMark => typeof value === "string" && /^\d{1,18}:-?\d{1,19}$/.test(value);

const isAttempts = (value: unknown): value is Attempts =>
  isPlainObject(value) && typeof value.caller === "string" && Array.isArray(value.begun);

function readStage(set: unknown, after: unknown, entries: unknown): Stage | undefined {
  if (set !== undefined) return isCount(set) && isAfter(after) ? { is: "download", set, after } : undefined;
  if (entries === undefined) return { is: "log" };
  const { limit, done } = isPlainObject(entries) ? entries : ({} as Row);
  return isCount(limit) && limit <= MAX_PULLED && isCount(done) ? { is: "entries", limit, done } : undefined;
}

const isFamily = (value: unknown): value is Family =>
  isPlainObject(value) &&
  typeof value.set === "string" &&
  isPlainObject(value.key) &&
  isCount(value.below) &&
  isAfter(value.after);

/** The most rows, or entries of the log, in one reply. A composition's children are not counted. */
export const MAX_PULLED = 5000;
