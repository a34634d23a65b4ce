import type { ZodType } from "zod";
import { $ZodAsyncError } from "zod/v4/core";
import { badRequest, isPlainObject, pastLimit, quoted, withIssues } from "#protocol";
import type { Limits } from "./options.js";

export type Parsed = { readonly value: unknown } | { readonly problems: readonly { path: string; message: string }[] };

const read = (result: ReturnType<ZodType["safeParse"]>): Parsed =>
  result.success
    ? { value: result.data }
    : { problems: result.error.issues.map(({ path, message }) => ({ path: path.map(String).join("."), message })) };

/** Synchronous unless the schema is not. */
export function parseWith(schema: ZodType, value: unknown): Parsed | Promise<Parsed> {
  try {
    return read(schema.safeParse(value));
  } catch (error) {
    if (error instanceof $ZodAsyncError) return schema.safeParseAsync(value).then(read);
    throw error;
  }
}

export const describeProblem = ({ path, message }: { path: string; message: string }): string =>
  path ? `${path}: ${message}` : message;

/** The input of a named query or an invoke operation. */
export async function parseInput(schema: ZodType | undefined, value: unknown): Promise<unknown> {
  const parsed = schema ? await parseWith(schema, value) : { value: undefined };
  if ("value" in parsed) return parsed.value;
  const issues = parsed.problems.map(({ path, message }) => ({
    change: null,
    set: null,
    field: path || null,
    message,
  }));
  throw withIssues("UNPROCESSABLE_CONTENT", issues);
}

/** An object with no names but `known`. */
export function readObject(subject: string, value: unknown, known?: readonly string[]): Record<string, unknown> {
  if (!isPlainObject(value)) throw badRequest(`${subject} must be an object.`);
  const unknown = known && Object.keys(value).find((name) => !known.includes(name));
  if (unknown !== undefined) throw badRequest(`${subject} has no ${quoted(unknown)}. It takes: ${known?.join(", ")}.`);
  return value;
}

export function readArray(subject: string, value: unknown): readonly unknown[] {
  if (!Array.isArray(value)) throw badRequest(`${subject} must be an array.`);
  return value;
}

export function checkBytes(bytes: number, { maxRequestBytes }: Limits): void {
  if (bytes > maxRequestBytes) throw pastLimit("The request's size in bytes", "maxRequestBytes", maxRequestBytes);
}

/** tRPC has parsed the request already, so its size is estimated. This also ends at a cycle, which superjson can carry. */
export function checkSize(input: unknown, limits: Limits): void {
  let bytes = 0;
  const visit = (value: unknown, depth: number): void => {
    bytes += typeof value === "string" ? Buffer.byteLength(value) + 2 : value instanceof Uint8Array ? value.length : 2;
    checkBytes(bytes, limits);
    if (depth > 200) throw badRequest("The input is circular, or nested more than 200 levels deep.");
    if (Array.isArray(value)) for (const item of value) visit(item, depth + 1);
    else if (isPlainObject(value)) {
      for (const name of Object.keys(value)) {
        bytes += name.length + 3;
        visit(value[name], depth + 1);
      }
    }
  };
  visit(input, 0);
}
