import superjson from "superjson";
import { badRequest, isBytes, isMapOrSet, isPlainObject, pastLimit } from "#protocol";
import type { Limits } from "./options.js";

/** Parsed, `{}` takes some twenty times its two bytes. So a request is bounded in values as well as in bytes. */
const CONTAINER_VALUES = 5;
const MAX_DEPTH = 200;

/** A request's input, as its limits measure it. */
export interface RequestSize {
  readonly bytes: number;
  readonly values: number;
}

export function checkBytes(bytes: number, { maxRequestBytes }: Limits): void {
  if (bytes > maxRequestBytes) throw pastLimit("The request's size in bytes", "maxRequestBytes", maxRequestBytes);
}

function checkValues(count: number, { maxRequestValues }: Limits): void {
  if (count > maxRequestValues)
    throw pastLimit("The number of values in the request", "maxRequestValues", maxRequestValues);
}

/** Where the JSON string that opens at `start` closes. */
function endOfString(json: string, start: number): number {
  for (let at = start + 1; at < json.length; at++) {
    if (json[at] === '"') return at;
    if (json[at] === "\\") at++;
  }
  return json.length;
}

/** Counts the values in JSON without parsing it, and gives their number. It throws past the limit. */
export function checkJsonText(json: string, limits: Limits, counted: number = 0): number {
  let count = counted;
  for (let at = 0; at < json.length && count <= limits.maxRequestValues; at++) {
    const character = json[at];
    if (character === '"') at = endOfString(json, at);
    else if (character === ",") count++;
    else if (character === "{" || character === "[") count += CONTAINER_VALUES - 1;
  }
  checkValues(count, limits);
  return count;
}

/** A packed message carries an instance of a class as superjson's text. That is parsed later, and so is counted now. */
export function checkEmbedded(message: unknown, counted: number, limits: Limits): void {
  let count = counted;
  const pending = [message];
  for (let value = pending.pop(); value !== undefined; value = pending.pop()) {
    if (Array.isArray(value) && value[0] === "s" && typeof value[1] === "string") {
      count = checkJsonText(value[1], limits, count);
      // superjson can make many places share one value, which is then walked once for each.
      count = checkSize(parseEmbedded(value[1]), limits, count).values;
    }
    for (const item of Array.isArray(value) ? value : Object.values(value as object))
      if (typeof item === "object" && item !== null) pending.push(item);
  }
}

/** A list of fields can also begin with "s". What is really malformed is refused when it is decoded. */
function parseEmbedded(text: string): unknown {
  try {
    return superjson.parse(text);
  } catch {
    return undefined;
  }
}

/** For input that is parsed already, so its size is estimated. This also ends at a cycle, which superjson can carry. */
export function checkSize(input: unknown, limits: Limits, counted: number = 0): RequestSize {
  let [bytes, count] = [0, counted];
  const visit = (value: unknown, depth: number): void => {
    const items = isMapOrSet(value) ? [...value] : value;
    const isContainer = Array.isArray(items) || isPlainObject(items);
    bytes += typeof value === "string" ? Buffer.byteLength(value) + 2 : isBytes(value) ? value.length : 2;
    count += isContainer ? CONTAINER_VALUES : 1;
    checkBytes(bytes, limits);
    checkValues(count, limits);
    if (depth > MAX_DEPTH) throw badRequest(`The input is circular, or nested more than ${MAX_DEPTH} levels deep.`);
    if (Array.isArray(items)) for (const item of items) visit(item, depth + 1);
    else if (isPlainObject(items)) {
      for (const name of Object.keys(items)) {
        bytes += name.length + 3;
        visit(items[name], depth + 1);
      }
    }
  };
  visit(input, 0);
  return { bytes, values: count };
}
