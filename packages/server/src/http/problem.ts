import { STATUS_CODES } from "node:http";
import { getHTTPStatusCodeFromError } from "@trpc/server/http";
import type { Runtime } from "../call/call.js";
import { Failure, isTRPCError } from "../procedures/failure.js";

/** A refusal that only HTTP has a word for. */
export class HttpProblem extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly headers: Readonly<Record<string, string>> = {},
  ) {
    super(message);
  }
}

/** An RFC 9457 problem document. */
export function problemResponse(runtime: Runtime, thrown: unknown, headers: Headers): Response {
  const respond = (status: number, detail: string, extra: object = {}): Response => {
    headers.set("content-type", "application/problem+json");
    if (status === 503) headers.set("retry-after", "1");
    return new Response(
      JSON.stringify({ type: "about:blank", title: STATUS_CODES[status], status, detail, ...extra }),
      { status, headers },
    );
  };
  if (thrown instanceof HttpProblem) {
    for (const [name, value] of Object.entries(thrown.headers)) headers.set(name, value);
    return respond(thrown.status, thrown.message);
  }
  // tRPC wraps whatever a middleware throws, message and all.
  const isWrapped = isTRPCError(thrown) && thrown.code === "INTERNAL_SERVER_ERROR" && thrown.cause;
  const failure = thrown instanceof Failure ? thrown : new Failure(runtime, isWrapped || thrown);
  const { code, message, issues, limit } = failure.ifmatch.error;
  const listed = issues.map(({ field, message }) => ({ field, message }));
  const isUnconditional = code === "PRECONDITION_REQUIRED";
  return respond(isUnconditional ? 428 : getHTTPStatusCodeFromError(failure), message, {
    code: isUnconditional ? code : failure.code,
    limit,
    ...(listed.length > 0 && { issues: listed }),
  });
}
