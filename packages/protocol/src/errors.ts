/** Every way in which a call can fail. Codes that tRPC also has mean what they mean there. */
export type ErrorCode =
  | "BAD_REQUEST"
  | "CONFLICT"
  | "DEFINITION"
  | "FORBIDDEN"
  | "INTERNAL_SERVER_ERROR"
  | "NETWORK"
  | "NOT_FOUND"
  | "PAYLOAD_TOO_LARGE"
  | "PRECONDITION_FAILED"
  | "PRECONDITION_REQUIRED"
  | "SERVICE_UNAVAILABLE"
  | "SETUP"
  | "STORAGE"
  | "UNAUTHORIZED"
  | "UNPROCESSABLE_CONTENT"
  | "UNSUPPORTED_VERSION"
  | "USAGE"
  | "WRONG_USER";

/** One thing that is wrong with a changeset, placed as exactly as it can be. */
export interface Issue {
  /** The position of the change in its changeset, or null when no single change is at fault. */
  readonly change: number | null;
  /** The set of the row at fault, or null if there is none to name. */
  readonly set: string | null;
  /** Null when the row as a whole is at fault. */
  readonly field: string | null;
  /** What is wrong, in words. A message from your `validate` or `reject` is passed on as it is. */
  readonly message: string;
}

/** The limit that a request passed, and the option that sets it. */
export interface Limit {
  /** Its name among the host's `limits`, such as `"maxChanges"`. */
  readonly option: string;
  /** What the host has it set to. */
  readonly value: number;
}

/** `"OUTDATED"`: the edit, or the client, was made for a schema that the service has since left. */
export type ErrorReason = "OUTDATED";

export interface ErrorDetails {
  /** Narrows the code. Default: none. */
  readonly reason?: ErrorReason | undefined;
  /** The causes, by change and field. Default: none. */
  readonly issues?: readonly Issue[];
  /** The limit that was passed, for `PAYLOAD_TOO_LARGE`. */
  readonly limit?: Limit | undefined;
  /** The error that led to this one. */
  readonly cause?: unknown;
}

/**
 * The error that ifmatch throws, on the server and in the client. No failure drops a client's edits.
 *
 * @example
 * try {
 *   await desk.submit();
 * } catch (error) {
 *   if (!(error instanceof IfmatchError)) throw error;
 *   for (const { set, field, message } of error.issues) console.log(set, field, message);
 *   if (error.retryable) desk.startSync();
 * }
 */
export class IfmatchError extends Error {
  /** The class's name, for logs. To tell failures apart, use `code`. */
  override readonly name: string = "IfmatchError";
  /** The kind of failure. Branch on this, since messages may be reworded. */
  readonly code: ErrorCode;
  /**
   * Each cause, by change and field, with `UNPROCESSABLE_CONTENT`, `FORBIDDEN` and `PRECONDITION_REQUIRED`. It is empty
   * where no change is at fault.
   */
  readonly issues: readonly Issue[];
  /** With `PAYLOAD_TOO_LARGE`: which of the host's limits was passed. */
  readonly limit: Limit | undefined;
  /** Narrows the code. `"OUTDATED"` comes with `PRECONDITION_FAILED`, for an edit or a client of an older schema. */
  readonly reason?: ErrorReason | undefined;

  /** Makes an error with this code. Its `message` should name the subject and the remedy. */
  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.code = code;
    this.issues = details.issues ?? [];
    this.limit = details.limit;
    this.reason = details.reason;
  }

  /** True when the same request may succeed later with nothing changed. */
  get retryable(): boolean {
    return this.code === "NETWORK" || this.code === "SERVICE_UNAVAILABLE";
  }
}

const SHARED_WITH_TRPC: readonly string[] = [
  "BAD_REQUEST",
  "CONFLICT",
  "FORBIDDEN",
  "INTERNAL_SERVER_ERROR",
  "NOT_FOUND",
  "PAYLOAD_TOO_LARGE",
  "PRECONDITION_FAILED",
  "PRECONDITION_REQUIRED",
  "UNAUTHORIZED",
  "UNPROCESSABLE_CONTENT",
];

/** The nearest code to one of tRPC's. */
export function codeOfTRPC(code: string): ErrorCode {
  if (SHARED_WITH_TRPC.includes(code)) return code as ErrorCode;
  return /TIMEOUT|TOO_MANY|GATEWAY|UNAVAILABLE|CLOSED/.test(code) ? "SERVICE_UNAVAILABLE" : "BAD_REQUEST";
}

export function badRequest(message: string): IfmatchError {
  return new IfmatchError("BAD_REQUEST", message);
}

export function pastLimit(what: string, option: string, value: number): IfmatchError {
  const message = `${what} is past the limit of ${value}. Ask for less, or raise "limits.${option}" on the server.`;
  return new IfmatchError("PAYLOAD_TOO_LARGE", message, { limit: { option, value } });
}

/** An error whose message spells out its first few issues. They come in the order of their changes. */
export function withIssues(code: ErrorCode, found: readonly Issue[], reason?: ErrorReason): IfmatchError {
  const issues = [...found].sort((a, b) => (a.change ?? -1) - (b.change ?? -1));
  const shown = issues.slice(0, 3).map(({ set, field, message }) => {
    const subject = [set, field].filter((part) => part !== null).join(".");
    return subject ? `${subject}: ${message}` : message;
  });
  const more = issues.length > shown.length ? ` (and ${issues.length - shown.length} more)` : "";
  return new IfmatchError(code, shown.join(" ") + more, { issues, reason });
}

/** Quotes a name that came from outside, cut short so that a message stays readable. */
export function quoted(name: unknown): string {
  return typeof name === "string" ? JSON.stringify(name.slice(0, 80)) : `(${name === null ? "null" : typeof name})`;
}
