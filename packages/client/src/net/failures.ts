import {
  codeOfTRPC,
  decodeValue,
  type ErrorCode,
  FAILURE_HEADING,
  IfmatchError,
  type PackedConflict,
  type PackedFailure,
  type StoredDocument,
} from "#protocol";
import { isErrorShape } from "./envelope.js";

/** The service has refused a changeset for good: nothing was applied under its id, and nothing ever will be. */
export class Refusal extends IfmatchError {
  readonly conflicts: readonly PackedConflict[];
  readonly documents: readonly StoredDocument[];
  readonly terms: Pick<PackedFailure, "limits" | "unreported" | "expired">;

  constructor(message: string, failure: PackedFailure, cause: unknown) {
    super(failure.code, message, { ...failure, cause });
    this.conflicts = failure.conflicts ? (decodeValue(JSON.parse(failure.conflicts)) as PackedConflict[]) : [];
    this.documents = JSON.parse(failure.documents ?? "[]");
    this.terms = failure;
  }
}

/** The reply was for a user who has since been replaced on this device, so it was not read. */
export class Superseded extends IfmatchError {
  constructor() {
    super("WRONG_USER", "Another user signed in while this request was on its way.");
  }
}

/** The request never left this client, so it says nothing of the network, and the server has done nothing. */
export class Unsent extends IfmatchError {}

/** A reply that said with `Retry-After` when to ask again. */
export class Postponed extends IfmatchError {
  constructor(
    { code, message, cause }: IfmatchError,
    /** In milliseconds. */
    readonly retryAfter: number,
  ) {
    super(code, message, { cause });
  }
}

function withRetryAfter(error: IfmatchError, response: Response | undefined): IfmatchError {
  const header = error.retryable && response?.headers?.get("retry-after");
  if (!header) return error;
  // A date is read against the server's own clock, where the reply shows that.
  const now = Date.parse(response?.headers.get("date") ?? "") || Date.now();
  const delay = /^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - now;
  return delay > 0 ? new Postponed(error, delay) : error;
}

interface TRPCFailure {
  readonly message?: string;
  readonly meta?: { readonly response?: Response; readonly responseJSON?: unknown };
  readonly data?: { readonly code?: string; readonly stack?: string; readonly ifmatch?: PackedFailure } | null;
}

export const packedFailureIn = (error: unknown): PackedFailure | undefined => (error as TRPCFailure)?.data?.ifmatch;

/** What `fetch` met, when it is not a reply from tRPC. */
export function httpFailure(response: Response, url: string): IfmatchError {
  const { status } = response;
  const known: Record<number, ErrorCode> = {
    401: "UNAUTHORIZED",
    403: "FORBIDDEN",
    404: "SETUP",
    405: "SETUP",
    407: "UNAUTHORIZED",
    413: "PAYLOAD_TOO_LARGE",
  };
  // A 200 that is not tRPC's is most often a captive portal, which goes away.
  const code =
    known[status] ?? (status < 400 || status >= 500 || [408, 425, 429].includes(status) ? "NETWORK" : "BAD_REQUEST");
  const type = response.headers.get("content-type")?.split(";")[0] ?? "no content type";
  const hint =
    code === "SETUP"
      ? 'Check the client\'s "url".'
      : code === "PAYLOAD_TOO_LARGE"
        ? "Send fewer changes at once, or raise the proxy's limit."
        : status === 414
          ? "Raise the server's limit on a URL's length."
          : "A proxy may be in the way.";
  const message = `${url} answered with HTTP ${status} (${type}), which is not a reply from tRPC. ${hint}`;
  return withRetryAfter(new IfmatchError(code, message), response);
}

/** Turns what a channel throws into an error that says what to do. */
export function explain(thrown: unknown, path: string): IfmatchError {
  if (thrown instanceof IfmatchError) return thrown;
  const { message = String(thrown), data, meta }: TRPCFailure = thrown ?? {};
  const response = meta?.response;
  // The application's links cannot read a gateway's JSON, nor the bare error of a server that has no superjson.
  const [unread] = [meta?.responseJSON].flat() as ({ error?: unknown } | undefined)[];
  if (!data && response && !isErrorShape(unread?.error))
    return httpFailure(response, response.url.replace(/[^/]*$/, "") || "The server");
  return withRetryAfter(explainTRPC({ message, data }, path, thrown), response);
}

/**
 * Whether the service raised an error that has come without its details, where a middleware might have. tRPC sends the
 * stack only in development, so elsewhere it takes a conflict to tell. Some servers say so in the message.
 */
const isUnformatted = ({ message = "", data }: TRPCFailure): boolean =>
  String(data?.stack).startsWith(FAILURE_HEADING) || /^\d+ changes? conflicts? with |no errorFormatter]/.test(message);

function explainTRPC(
  { message, data }: { message: string; data: TRPCFailure["data"] },
  path: string,
  thrown: unknown,
): IfmatchError {
  const lacksSuperjson = /^The server.s tRPC has no superjson|^Unable to transform/.test(message);
  if (data?.ifmatch && !lacksSuperjson) {
    return data.ifmatch.refused
      ? new Refusal(message, data.ifmatch, thrown)
      : new IfmatchError(data.ifmatch.code, message, { ...data.ifmatch, cause: thrown });
  }
  const fail = (code: ErrorCode, text: string): IfmatchError => new IfmatchError(code, text, { cause: thrown });
  if (lacksSuperjson) {
    return fail(
      "SETUP",
      "The server's tRPC and this client's links must have the same transformer, and a server that has only table format 1 needs superjson.",
    );
  }
  if (isUnformatted({ message, data })) {
    return fail(
      "SETUP",
      `The server's tRPC lacks ifmatch's errorFormatter, so its errors arrive without their details. Pass { errorFormatter } to initTRPC.create(). It said: ${message}`,
    );
  }
  if (!data?.code) return fail("NETWORK", `The server could not be reached: ${message}`);
  if (data.code === "NOT_FOUND" && message.includes(path))
    return fail(
      "SETUP",
      `The server has no procedure ${path}. Mount host.router() under the service's name, or set the client's "path".`,
    );
  // The service did not raise this, so it may well have done its work.
  return fail(data.code === "INTERNAL_SERVER_ERROR" ? "SERVICE_UNAVAILABLE" : codeOfTRPC(data.code), message);
}
