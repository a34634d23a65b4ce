import { TRPCError } from "@trpc/server";
import { TRPC_ERROR_CODES_BY_KEY } from "@trpc/server/rpc";
import type { DefaultErrorShape } from "@trpc/server/unstable-core-do-not-import";
import {
  type ConflictReport,
  codeOfTRPC,
  type ErrorCode,
  encodeValue,
  FAILURE_HEADING,
  IfmatchError,
  type Issue,
  isError,
  type Limit,
  type PackedFailure,
} from "#protocol";
import { Call, type Runtime } from "../call/call.js";
import { ownSaveLimits } from "../call/options.js";
import { Conflicted } from "../submit/3-compare/report-conflicts.js";
import { Expired } from "../submit/receipts/expiry.js";

type TRPCCode = TRPCError["code"];

/** What `errorFormatter` adds to `error.data`. */
export interface ErrorData {
  /** With `CONFLICT`: every conflict of the changeset, or the first that fit `maxReplyBytes`. */
  readonly conflicts?: readonly ConflictReport[];
  /** With `UNPROCESSABLE_CONTENT`, `FORBIDDEN` and `PRECONDITION_REQUIRED`: every cause, by change and field. */
  readonly issues?: readonly Issue[];
  /** With `PAYLOAD_TOO_LARGE`. */
  readonly limit?: Limit;
}

/** An error as a plain tRPC client gets it, once `errorFormatter` has run. */
export interface ErrorShape extends DefaultErrorShape {
  /** tRPC's own details, and any `conflicts`, `issues` or `limit`. */
  data: DefaultErrorShape["data"] & ErrorData;
}

/** Codes that tRPC lacks. Those that only a fault in the server's own code can raise are not shown at all. */
const TRANSLATED: Partial<Record<ErrorCode, TRPCCode | "hidden">> = {
  DEFINITION: "hidden",
  NETWORK: "hidden",
  SETUP: "hidden",
  STORAGE: "hidden",
  USAGE: "hidden",
  UNSUPPORTED_VERSION: "BAD_REQUEST",
  WRONG_USER: "UNAUTHORIZED",
};

/** Early versions of tRPC 11 lack PRECONDITION_REQUIRED, and would send it with no number. */
const knownToTRPC = (code: TRPCCode): TRPCCode => (code in TRPC_ERROR_CODES_BY_KEY ? code : "BAD_REQUEST");

/** An application may have a copy of tRPC other than ours. */
export const isTRPCError = (error: unknown): error is TRPCError => isError(error, "TRPCError");

/** The error says nothing against the changeset itself, so the client should keep that as it is. */
export function isTemporary(error: unknown): boolean {
  const code = isTRPCError(error) ? codeOfTRPC(error.code) : error instanceof IfmatchError && error.code;
  return code === "SERVICE_UNAVAILABLE" || code === "UNAUTHORIZED" || code === "WRONG_USER";
}

/** The one place where an error becomes a `TRPCError`. */
export class Failure extends TRPCError {
  readonly ifmatch: { readonly error: IfmatchError; readonly data: ErrorData & { ifmatch?: PackedFailure } };

  /** `packed` is given when the caller is the generated client. */
  constructor(origin: Call | Runtime, thrown: unknown, packed?: Pick<PackedFailure, "user" | "access" | "refused">) {
    const runtime = origin instanceof Call ? origin.runtime : origin;
    const error = presentable(origin, thrown);
    const code = isTRPCError(thrown) ? thrown.code : knownToTRPC((TRANSLATED[error.code] ?? error.code) as TRPCCode);
    super({ code, message: error.message, cause: isTRPCError(thrown) ? thrown.cause : thrown });
    this.stack = this.stack?.replace(/^\w*/, FAILURE_HEADING);
    const { issues, limit } = error;
    const { conflicts, unreported, documents }: Partial<Conflicted> = error instanceof Conflicted ? error : {};
    const data = packed
      ? {
          ifmatch: {
            ...packed,
            code: error.code,
            issues,
            limit,
            reason: error.reason,
            revision: runtime.model.description.revision,
            ...(packed.refused && { limits: ownSaveLimits(runtime.limits) }),
            ...(error instanceof Expired && { expired: { now: Date.now(), mayBeDeleted: error.mayBeDeleted } }),
            ...(conflicts && { conflicts: JSON.stringify(encodeValue(conflicts)) }),
            ...(!!unreported && { unreported }),
            ...(documents && { documents: JSON.stringify(documents) }),
          },
        }
      : { ...(conflicts && { conflicts }), ...(issues.length > 0 && { issues }), ...(limit && { limit }) };
    this.ifmatch = { error, data };
  }
}

/** Any error but a deliberate one may quote SQL or an excluded value, so only the server's log gets to read it. */
const isShown = (thrown: unknown): thrown is IfmatchError =>
  thrown instanceof IfmatchError && TRANSLATED[thrown.code] !== "hidden";

/** Tells the host's `onError`, unless ifmatch raised the error to refuse what the caller sent, or who the caller is. */
export function reportFault(origin: Call | Runtime, thrown: unknown): void {
  if (isShown(thrown) && thrown.code !== "INTERNAL_SERVER_ERROR" && !thrown.retryable) return;
  if (origin instanceof Call) origin.report(thrown);
  else origin.onError(thrown, { committed: false });
}

function presentable(origin: Call | Runtime, thrown: unknown): IfmatchError {
  if (isTRPCError(thrown)) return new IfmatchError(codeOfTRPC(thrown.code), thrown.message);
  reportFault(origin, thrown);
  return isShown(thrown)
    ? thrown
    : new IfmatchError("INTERNAL_SERVER_ERROR", "The server failed to handle this request. Its log has the cause.");
}

/**
 * Pass this to `initTRPC.create`, or call it from your own formatter. It puts conflicts, issues and limits in
 * `error.data`, and leaves other errors as they are. Generated clients need it.
 *
 * @example
 * export const t = initTRPC.create({ transformer: superjson, errorFormatter });
 */
export function errorFormatter({
  shape,
  error,
}: {
  /** The error as tRPC would send it. */
  shape: DefaultErrorShape;
  /** The error that the procedure threw. */
  error: TRPCError;
}): ErrorShape {
  const { ifmatch } = error as Partial<Failure>;
  if (!ifmatch) return shape;
  const { stack: _, ...data } = shape.data;
  return { ...shape, data: { ...data, ...ifmatch.data } };
}
