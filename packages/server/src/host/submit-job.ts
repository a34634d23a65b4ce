import { type ConflictReport, codeOfTRPC, IfmatchError, isError } from "#protocol";
import { Call, type HttpAccess, type Runtime } from "../call/call.js";
import { checkSize } from "../call/request-size.js";
import { checkOptions, definitionError } from "../define/names.js";
import type { Alongside } from "../define/rules.js";
import { withoutHiddenFields } from "../procedures/access.js";
import { isTRPCError } from "../procedures/failure.js";
import { submitInProcess } from "../procedures/plain-submit.js";
import { Conflicted } from "../submit/3-compare/report-conflicts.js";
import { copyOf } from "../submit/4-write/handlers.js";

/**
 * What `host.submit` rejects with when a row has changed since its originals were read. Its code is `CONFLICT`.
 *
 * @example
 * import { SubmitConflictError } from "ifmatch/server";
 *
 * const storedRows = (error: unknown) =>
 *   error instanceof SubmitConflictError ? error.conflicts.map(({ store }) => store) : [];
 */
export class SubmitConflictError extends IfmatchError {
  /** Every conflict of the changeset, or the first that fit `maxReplyBytes`. Each has its row as it is stored. */
  readonly conflicts: readonly ConflictReport[];

  /** Makes one, as a test's stand-in for a host might. */
  constructor(message: string, conflicts: readonly ConflictReport[]) {
    super("CONFLICT", message);
    this.conflicts = conflicts;
  }
}

/** No request lies behind a job. An interceptor finds no headers, and those that it sets go nowhere. */
const NO_REQUEST: HttpAccess = { requestHeaders: {}, setResponseHeader: () => {} };

/** `host.submit`: what the plain `submit` procedure does, with no tRPC around it. */
export async function submitJob(
  runtime: Runtime,
  ctx: unknown,
  input: unknown,
  options: unknown = {},
): Promise<object> {
  const call = new Call(runtime, ctx, NO_REQUEST);
  try {
    const alongside = readAlongside(options);
    const size = checkSize(input, runtime.limits);
    // Its caller may use the same objects again for the next call.
    const changeset = copyOf(input);
    await runtime.ready();
    await call.identify();
    return await runtime.saveMemory.hold(size, () => submitInProcess(call, changeset, alongside));
  } catch (error) {
    // A webhook may pass the issues on to whoever has called it.
    throw forJob(withoutHiddenFields(call.sight, error));
  }
}

function readAlongside(options: unknown): Alongside | undefined {
  checkOptions("The third argument of host.submit", options, ["alongside"]);
  const { alongside } = options as { alongside?: unknown };
  if (alongside === undefined || typeof alongside === "function") return alongside as Alongside | undefined;
  throw definitionError('"alongside" must be a function, such as ({ tx, defer }) => defer(query).');
}

/** The caller is the server's own code, so no cause is hidden from it. */
function forJob(error: unknown): IfmatchError {
  if (error instanceof Conflicted) return new SubmitConflictError(error.message, error.conflicts);
  if (error instanceof IfmatchError) return error;
  if (isTRPCError(error)) return new IfmatchError(codeOfTRPC(error.code), error.message, { cause: error });
  const reason = isError(error) ? error.message : String(error);
  return new IfmatchError("INTERNAL_SERVER_ERROR", `The changeset has failed: ${reason}`, { cause: error });
}
