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
  readonly set: string | null;
  /** Null when the row as a whole is at fault. */
  readonly field: string | null;
  readonly message: string;
}

/** The limit that a request passed, and the option that sets it. */
export interface Limit {
  readonly option: string;
  readonly value: number;
}

export interface ErrorDetails {
  readonly issues?: readonly Issue[];
  readonly limit?: Limit | undefined;
  readonly cause?: unknown;
}

/** The error that ifmatch throws, on the server and in the client. */
export class IfmatchError extends Error {
  override readonly name: string = "IfmatchError";
  readonly code: ErrorCode;
  readonly issues: readonly Issue[];
  readonly limit: Limit | undefined;

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.code = code;
    this.issues = details.issues ?? [];
    this.limit = details.limit;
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
export function withIssues(code: ErrorCode, found: readonly Issue[]): IfmatchError {
  const issues = [...found].sort((a, b) => (a.change ?? -1) - (b.change ?? -1));
  const shown = issues.slice(0, 3).map(({ set, field, message }) => {
    const subject = [set, field].filter((part) => part !== null).join(".");
    return subject ? `${subject}: ${message}` : message;
  });
  const more = issues.length > shown.length ? ` (and ${issues.length - shown.length} more)` : "";
  return new IfmatchError(code, shown.join(" ") + more, { issues });
}

/** Quotes a name that came from outside, cut short so that a message stays readable. */
export function quoted(name: unknown): string {
  return typeof name === "string" ? JSON.stringify(name.slice(0, 80)) : `(${name === null ? "null" : typeof name})`;
}
