/** A value as superjson serializes it. `meta.values` has, by path, the type of each part that JSON cannot hold. */
interface Serialized {
  readonly json: unknown;
  readonly meta?: { readonly values?: Readonly<Record<string, unknown>> };
}

type Parts = Record<string, unknown> | undefined;

/**
 * Reads superjson's form of a reply or an error. Those of ifmatch are JSON but for `undefined`, which superjson sends
 * as null with a note. A server without superjson sends the bare value.
 */
export function deserialize(value: unknown): unknown {
  const { json = value, meta } = (value ?? {}) as Serialized;
  for (const [path, type] of Object.entries(meta?.values ?? {})) {
    if (String(type) !== "undefined") continue;
    const names = path.split(".");
    const last = names.pop() as string;
    const owner = names.reduce((parts, name) => parts?.[name] as Parts, json as Parts);
    if (owner?.[last] === null) owner[last] = undefined;
  }
  return json;
}

export interface ErrorShape {
  readonly code: number;
  readonly message: string;
  readonly data: unknown;
}

/** tRPC's codes are negative. A gateway's JSON may have an HTTP status in the same place. */
export function isErrorShape(value: unknown): value is ErrorShape {
  const code = (value as ErrorShape | undefined)?.code;
  return typeof code === "number" && code < 0;
}
