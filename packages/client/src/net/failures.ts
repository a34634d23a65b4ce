import {
  type ConflictReport,
  codeOfTRPC,
  decodeValue,
  type ErrorCode,
  IfmatchError,
  type PackedFailure,
  UNFORMATTED,
} from "#protocol";

/** The service has refused a changeset for good: nothing was applied under its id, and nothing ever will be. */
export class Refusal extends IfmatchError {
  readonly conflicts: readonly ConflictReport[];

  constructor(message: string, failure: PackedFailure, cause: unknown) {
    super(failure.code, message, { ...failure, cause });
    this.conflicts = failure.conflicts ? (decodeValue(JSON.parse(failure.conflicts)) as ConflictReport[]) : [];
  }
}

/** The reply was for a user who has since been replaced on this device, so it was not read. */
export class Superseded extends IfmatchError {
  constructor() {
    super("WRONG_USER", "Another user signed in while this request was on its way.");
  }
}

interface TRPCFailure {
  readonly message: string;
  readonly meta?: { readonly response?: Response };
  readonly data?: { readonly code?: string; readonly ifmatch?: PackedFailure } | null;
}

export const packedFailureIn = (error: unknown): PackedFailure | undefined => (error as TRPCFailure).data?.ifmatch;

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
    known[status] ?? (status < 400 || status >= 500 || status === 408 || status === 429 ? "NETWORK" : "BAD_REQUEST");
  const type = response.headers.get("content-type")?.split(";")[0] ?? "no content type";
  const hint =
    code === "SETUP"
      ? 'Check the client\'s "url".'
      : code === "PAYLOAD_TOO_LARGE"
        ? "Send fewer changes at once, or raise the proxy's limit."
        : status === 414
          ? "Raise the server's limit on a URL's length."
          : "A proxy may be in the way.";
  return new IfmatchError(
    code,
    `${url} answered with HTTP ${status} (${type}), which is not a reply from tRPC. ${hint}`,
  );
}

/** Turns what a tRPC client throws into an error that says what to do. */
export function explain(thrown: unknown, path: string): IfmatchError {
  const { message, data, meta } = thrown as TRPCFailure;
  // The application's links cannot read a gateway's JSON, nor a server without superjson, which answers with a 400.
  const response = meta?.response;
  if (!data && response && response.status > 400)
    return httpFailure(response, response.url.replace(/[^/]*$/, "") || "The server");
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
      "The server's tRPC and this client must both use superjson. Pass { transformer: superjson } to initTRPC.create(), and to any links.",
    );
  }
  if (message.includes(UNFORMATTED)) {
    const text = message.replace(UNFORMATTED, "");
    return fail(
      "SETUP",
      `The server's tRPC lacks ifmatch's errorFormatter, so its errors arrive without their details. Pass { errorFormatter } to initTRPC.create(). It said: ${text}`,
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
