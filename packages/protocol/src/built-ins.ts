// A frame, a `vm` context and a Jest test each have a `Date` and an `Error` of their own, which `instanceof` does not know.
// These tests hold for a value from any such realm.

/** The built-in class of an object, such as "Map". It is "Object" for a class of the application's. */
export const builtInClassOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

export function isDate(value: unknown): value is Date {
  // Every cell comes here, so the cheap test goes first.
  return typeof (value as Date | null | undefined)?.getTime === "function" && builtInClassOf(value) === "Date";
}

export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === "Uint8Array";
}

export function isMapOrSet(value: unknown): value is Map<unknown, unknown> | Set<unknown> {
  return typeof value === "object" && ["Map", "Set"].includes(builtInClassOf(value));
}

/** By its members, because some errors, such as better-sqlite3's, only inherit from `Error`. `name` narrows it to one class. */
export function isError(value: unknown, name?: string): value is Error {
  const error = value as Partial<Error> | null | undefined;
  return typeof error?.message === "string" && (name === undefined || error.name === name);
}

export const isPromise = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | null | undefined)?.then === "function";
