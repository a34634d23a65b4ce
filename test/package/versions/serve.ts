import assert from "node:assert/strict";
import { type AnyRouter, initTRPC } from "@trpc/server";
import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
import { ConflictError } from "ifmatch/client";
import { errorFormatter } from "ifmatch/server";
import superjson from "superjson";

export const t = initTRPC.context<{ team: string }>().create({ transformer: superjson, errorFormatter });

/** A client's options for reaching a router in this process, as a member of the red team. */
export const reach = (router: AnyRouter) => ({
  url: "http://127.0.0.1/trpc",
  fetch: (url: string | URL | Request, init?: object) =>
    fetchRequestHandler({
      endpoint: "/trpc",
      req: new Request(url, init),
      router,
      createContext: () => ({ team: "red" }),
    }),
});

/** Submits, meets one conflict over these fields, merges it, and submits again. */
export async function mergeConflict(client: { submit(): Promise<unknown> }, fields: string[]) {
  const error = await client.submit().catch((thrown: unknown) => thrown);
  assert.ok(error instanceof ConflictError, error instanceof Error ? error : "There was no conflict.");
  assert.deepEqual(
    error.conflicts.map((conflict) => conflict.fields),
    [fields],
  );
  for (const conflict of error.conflicts) conflict.resolve("Merge");
  await client.submit();
}

/** Compares the fields that `expected` has. A Buffer counts as its bytes. */
export function assertHas(row: object | undefined, expected: object) {
  const plain = (value: unknown) => (value instanceof Uint8Array ? [...value] : value);
  const pick = (from: object) =>
    Object.fromEntries(Object.keys(expected).map((name) => [name, plain(Reflect.get(from, name))]));
  assert.deepEqual(pick(row ?? {}), pick(expected));
}

export type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
export type Holds<_ extends true> = never;
