import { SAVE_LIMITS, type SaveLimits } from "#protocol";
import { checkOptions, definitionError } from "../define/names.js";
import type { TelemetryOptions } from "../telemetry/otel-types.js";
import { type Telemetry, telemetryFor } from "../telemetry/telemetry.js";
import { type SaveMemory, saveMemoryOf } from "./save-memory.js";

/** A request that passes one of these is refused with `PAYLOAD_TOO_LARGE`. */
export interface Limits {
  /** Changes, and also actions, in one changeset. Default 50,000. */
  readonly maxChanges: number;
  /** Rows in one page, which is also the size of a page when `take` is not given. Default 10,000. */
  readonly maxPageSize: number;
  /** The size of one request's input. Default 32 MiB. */
  readonly maxRequestBytes: number;
  /** The values in one request's input. An object or an array counts as five. Default 2,500,000. */
  readonly maxRequestValues: number;
  /** The estimated size of one reply's rows. Pages and batches end at a quarter of it. Default 32 MiB. */
  readonly maxReplyBytes: number;
  /** Nesting of AND, OR, NOT and associations. Default 16. */
  readonly maxFilterDepth: number;
  /** Tests in one filter, counting each value of an `in`. Default 20,000. */
  readonly maxFilterSize: number;
  /** Tests on associations in one filter, each of which is a subquery. Default 32. */
  readonly maxFilterAssociations: number;
  /** Associations in one `include` path. Default 4. */
  readonly maxIncludeDepth: number;
  /** Rows that one load's includes bring. Default 100,000. */
  readonly maxIncludedRows: number;
  /** Associations that one `orderBy` follows, each of which is a join. Default 8. */
  readonly maxOrderAssociations: number;
  /** Associations in one load's `counts`, each of which is a statement. Default 16. */
  readonly maxCounts: number;
  /** Groups in one reply of `aggregate`. Without `take`, more are refused. Default 10,000. */
  readonly maxGroups: number;
  /** The fields of `groupBy` and the measures of one `aggregate`, together. Default 20. */
  readonly maxAggregateFields: number;
}

/** Where an error has happened. One outside any request, as in pruning, has only `committed`. */
export interface ErrorEvent {
  /** True if the changeset had been saved when this failed, as in `afterCommit`. */
  readonly committed: boolean;
  /** The id of the changeset, as its client's `pending` showed it when it was sent. */
  readonly changesetId?: string;
  /** The `id` that the service's `identity` gave for the caller. */
  readonly user?: string | number | bigint;
  /** The sets that the changeset names, or that the request reads. */
  readonly sets?: readonly string[];
}

/** The settings of `createHost` and `hostService`. */
export interface HostOptions {
  /** Bounds on one request and its reply. Those that you leave out keep their defaults. */
  readonly limits?: Partial<Limits>;
  /** False to only verify the triggers and `_ifmatch_*` tables, for a role that may not run DDL. Default true. */
  readonly install?: boolean;
  /**
   * For how many days the change log, whole receipts and refused ids are kept. A client that has been away for longer
   * downloads afresh, and keeps its edits. Default 30.
   */
  readonly retentionDays?: number;
  /**
   * After how many days a receipt is deleted, if its request said when it was sealed. A changeset that is older and has no
   * receipt is refused with `PRECONDITION_FAILED`, and its client keeps it. Default: never.
   */
  readonly receiptDays?: number;
  /**
   * The bytes of heap that this host's large saves may take together, by an estimate. One that does not fit waits its turn,
   * or gets a retryable error. By default, all hosts of a process share half of its heap limit.
   */
  readonly maxSaveMemory?: number;
  /**
   * How many milliseconds pass between looks at the change log while clients listen. A commit by another server, or in
   * plain SQL, can go unnoticed for so long. Default 100, and 2,000 on Cloudflare D1 and on Neon over HTTP.
   */
  readonly logPollMs?: number;
  /**
   * PostgreSQL pools only. After how many milliseconds with no answer the host asks the database whether it is still at
   * work. If not, the connection is replaced, and the request gets a retryable error. Default 10,000.
   */
  readonly databaseTimeoutMs?: number;
  /** Gets the errors that clients are not shown, and failures after a commit. Default `console.error`. */
  readonly onError?: (error: unknown, event: ErrorEvent) => void;
  /** An OpenTelemetry tracer and meter. Default: none, at no cost. */
  readonly telemetry?: TelemetryOptions;
  /** Hears of repairs, and of whatever in the database weakens a guarantee. Default `console.warn`. */
  readonly onWarning?: (message: string) => void;
}

export interface Settings extends Required<Omit<HostOptions, "limits" | "maxSaveMemory" | "telemetry">> {
  readonly telemetry: Telemetry | undefined;
  readonly limits: Limits;
  readonly saveMemory: SaveMemory;
}

const DAY_MS = 86_400_000;

const DEFAULT_LIMITS: Limits = {
  ...SAVE_LIMITS,
  maxPageSize: 10_000,
  maxFilterDepth: 16,
  maxFilterSize: 20_000,
  maxFilterAssociations: 32,
  maxIncludeDepth: 4,
  maxIncludedRows: 100_000,
  maxOrderAssociations: 8,
  maxCounts: 16,
  maxGroups: 10_000,
  maxAggregateFields: 20,
};

/** Those that bound a changeset, and that a client would not assume. Undefined if there are none. */
export function ownSaveLimits(limits: Limits): Partial<SaveLimits> | undefined {
  const names = Object.keys(SAVE_LIMITS) as (keyof SaveLimits)[];
  const own = names.filter((name) => limits[name] !== SAVE_LIMITS[name]);
  return own.length > 0 ? Object.fromEntries(own.map((name) => [name, limits[name]])) : undefined;
}

function logError(error: unknown, { committed: _, ...where }: ErrorEvent): void {
  console.error("[ifmatch]", error, ...(Object.keys(where).length > 0 ? [where] : []));
}

export function readOptions(options: HostOptions, defaultLogPollMs: number = 100): Settings {
  checkOptions("A host", options, [
    "limits",
    "install",
    "retentionDays",
    "receiptDays",
    "maxSaveMemory",
    "logPollMs",
    "databaseTimeoutMs",
    "onError",
    "onWarning",
    "telemetry",
  ]);
  checkOptions("limits", options.limits ?? {}, Object.keys(DEFAULT_LIMITS));
  const given = Object.entries(options.limits ?? {}).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!Number.isSafeInteger(value) || value < 1)
      throw definitionError(`limits.${name} must be a whole number above 0.`);
  }
  const { install = true, retentionDays = 30, onError = logError } = options;
  if (!(retentionDays >= 0)) throw definitionError("retentionDays must be a number, 0 or more.");
  const { receiptDays = Number.POSITIVE_INFINITY } = options;
  if (typeof receiptDays !== "number" || !(receiptDays > 0))
    throw definitionError("receiptDays must be a number above 0.");
  const { maxSaveMemory } = options;
  if (maxSaveMemory !== undefined && (!Number.isSafeInteger(maxSaveMemory) || maxSaveMemory < 1))
    throw definitionError("maxSaveMemory must be a whole number of bytes above 0.");
  const { logPollMs = defaultLogPollMs, databaseTimeoutMs = 10_000 } = options;
  for (const [name, value] of Object.entries({ logPollMs, databaseTimeoutMs })) {
    if (!Number.isInteger(value) || value < 1 || value > DAY_MS)
      throw definitionError(`${name} must be a whole number of milliseconds, above 0 and no more than a day.`);
  }
  return {
    saveMemory: saveMemoryOf(maxSaveMemory),
    limits: { ...DEFAULT_LIMITS, ...Object.fromEntries(given) },
    install,
    telemetry: telemetryFor(options.telemetry),
    retentionDays,
    receiptDays,
    logPollMs,
    databaseTimeoutMs,
    onWarning: options.onWarning ?? ((message) => console.warn(`[ifmatch] ${message}`)),
    // A broken or async error hook must not turn a committed save into a failure.
    onError: (error, event) => void (async () => onError(error, event))().catch(console.error),
  };
}
