import type { ZodType } from "zod/v4";
import { badRequest, isError, isPlainObject, quoted, withIssues } from "#protocol";

export type Parsed =
  | { readonly value: unknown }
  | {
      readonly problems: readonly { path: string; message: string }[];
      /** The value has the type that the schema takes. Only its checks and refinements have refused it. */
      readonly isWellTyped: boolean;
    };

/** zod's codes for those. */
const CHECKS: readonly unknown[] = ["too_big", "too_small", "invalid_format", "not_multiple_of", "custom"];

/** A schema reports on each item of an array, however long. */
const MAX_PROBLEMS = 100;

const read = (result: ReturnType<ZodType["safeParse"]>): Parsed =>
  result.success
    ? { value: result.data }
    : {
        problems: result.error.issues
          .slice(0, MAX_PROBLEMS)
          .map(({ path, message }) => ({ path: path.map(String).join("."), message })),
        isWellTyped: result.error.issues.every(({ code }) => CHECKS.includes(code)),
      };

/** By its text, since a CommonJS application has a copy of zod, and of that error's class, other than ours. */
const asksForAsync = (error: unknown): boolean => isError(error) && error.message.includes("during synchronous parse");

/** Synchronous unless the schema is not. */
export function parseWith(schema: ZodType, value: unknown): Parsed | Promise<Parsed> {
  try {
    return read(schema.safeParse(value));
  } catch (error) {
    if (asksForAsync(error)) return schema.safeParseAsync(value).then(read);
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
