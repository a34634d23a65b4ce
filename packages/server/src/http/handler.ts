import { initTRPC, type TRPCRouterRecord } from "@trpc/server";
import { quoted } from "#protocol";
import type { Call, HttpAccess, Runtime } from "../call/call.js";
import type { SetModel } from "../define/model.js";
import { type Builder, procedure } from "../procedures/procedure.js";
import { HttpProblem, problemResponse } from "./problem.js";
import { decodeSegment, keyFromPath } from "./representation.js";
import { getPage, getRow, postRow, type Reply, writeRow } from "./resources.js";

interface Input {
  readonly request: Request;
  readonly headers: Headers;
  readonly set: SetModel;
  readonly segment: string | undefined;
}

function methodsOf(set: SetModel, isRow: boolean): string[] {
  const { allow } = set.description;
  const writes = isRow
    ? [
        allow.includes("update") && "PATCH",
        (allow.includes("update") || allow.includes("insert")) && "PUT",
        allow.includes("delete") && "DELETE",
      ]
    : [allow.includes("insert") && "POST"];
  return ["GET", "HEAD", "OPTIONS", ...writes.filter((method) => method !== false)];
}

const trailingSlash = (): HttpProblem => new HttpProblem(404, "The path ends with a slash. Leave that out.");

export function httpHandler(
  runtime: Runtime,
  basePath: string,
  base: Builder,
  createContext: (event: { req: Request; resHeaders: Headers }) => unknown,
): (request: Request) => Promise<Response> {
  const { model } = runtime;
  const prefix = `/${basePath}/`.replace(/\/+/g, "/");

  async function serve(call: Call, input: unknown): Promise<Reply | HttpProblem> {
    const { request, set, segment } = input as Input;
    const exchange = { call, request, set, path: prefix + encodeURIComponent(set.name) };
    const isRead = request.method === "GET" || request.method === "HEAD";
    try {
      if (segment === undefined) return await (isRead ? getPage(exchange) : postRow(exchange));
      const key = keyFromPath(set, segment);
      if (!key) return new HttpProblem(404, `${set.name} has no such row. Its key is ${set.key.join(",")}.`);
      return await (isRead ? getRow(exchange, key) : writeRow(exchange, key));
    } catch (error) {
      if (!(error instanceof HttpProblem)) throw error;
      return error.status === 404 && segment === "" ? trailingSlash() : error;
    }
  }

  // Middleware sees the paths and types that the same operations have in tRPC.
  const http = (_: unknown, input: unknown): HttpAccess => {
    const { request, headers } = input as Input;
    return { requestHeaders: request.headers, setResponseHeader: (name, value) => headers.set(name, value) };
  };
  const make = (kind: "query" | "mutation"): unknown => procedure(runtime, base, http, kind, serve, false);
  const loads = Object.fromEntries([...model.sets.keys()].map((name) => [name, { load: make("query") }]));
  const t = initTRPC.create();
  const callerFor = t.createCallerFactory(
    t.router({ [model.name]: { ...loads, submit: make("mutation") } } as TRPCRouterRecord),
  );

  async function route(request: Request, headers: Headers): Promise<Response> {
    // First of all, so that the headers which it sets, such as those of CORS, are on every reply.
    const context = (async () => createContext({ req: request, resHeaders: headers }))();
    await context.catch(() => {});
    const { pathname } = new URL(request.url);
    const [name = "", segment, ...rest] = pathname.startsWith(prefix) ? pathname.slice(prefix.length).split("/") : [];
    const set = model.sets.get(decodeSegment(name));
    // What follows the slash is a key if the set can have an empty one.
    const isEmptyKey = set && segment === "" && rest.length === 0 && request.method !== "POST" && keyFromPath(set, "");
    if (set && pathname.endsWith("/") && !isEmptyKey) throw trailingSlash();
    if (!set || rest.length > 0)
      throw new HttpProblem(
        404,
        `There is nothing at ${quoted(pathname)}. Use ${prefix}{set} or ${prefix}{set}/{key}.`,
      );
    const methods = methodsOf(set, segment !== undefined);
    const allow = methods.join(", ");
    // A browser's preflight has no credentials, so it succeeds even if `createContext` has thrown.
    if (request.method === "OPTIONS") {
      headers.set("allow", allow);
      return new Response(null, { status: 204, headers });
    }
    if (!methods.includes(request.method)) throw new HttpProblem(405, `This resource takes ${allow}.`, { allow });

    const ctx = (await context) as object;
    type Procedure = (input: Input) => Promise<Reply | HttpProblem>;
    const caller = (callerFor(ctx) as Record<string, Record<string, Procedure & { load: Procedure }>>)[model.name];
    const run = (["GET", "HEAD"].includes(request.method) ? caller?.[set.name]?.load : caller?.submit) as Procedure;
    const reply = await run({ request, headers, set, segment });
    if (reply instanceof HttpProblem) throw reply;
    for (const [header, value] of Object.entries(reply.headers ?? {})) headers.set(header, value);
    if (reply.body !== undefined) headers.set("content-type", "application/json");
    return new Response(reply.body ?? null, { status: reply.status, headers });
  }

  return async (request) => {
    // Rows depend on who asks, and a cache must ask again before it reuses one.
    const headers = new Headers({ "cache-control": "private, no-cache", "x-content-type-options": "nosniff" });
    const response = await route(request, headers).catch((error: unknown) => problemResponse(runtime, error, headers));
    // `createContext` may set a challenge beforehand, for the 401 of a middleware that cannot reach the headers.
    if (response.ok) response.headers.delete("www-authenticate");
    return request.method === "HEAD" ? new Response(null, response) : response;
  };
}
