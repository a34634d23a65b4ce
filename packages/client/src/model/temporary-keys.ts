import { type FieldDescription, IfmatchError, isBytes, isDate, mapLeaves } from "#protocol";
import { randomHex } from "./ids.js";

// A temporary key has its field's type, so that it can be put in a foreign key, and a form that no generated key has:
// a number with a fraction, a bigint beyond 64 bits, a UUID that begins with twelve f's, a date past the year 200,000.
// It is random, so that tabs need not agree on a counter.

const TEXT_PREFIX = "ffffffff-ffff-8fff-";
const BIG = 2n ** 70n;
const NUMBER = 2 ** 50;
const DATE = 8e15;

export function temporaryKey({ kind }: FieldDescription): unknown {
  const random = Number.parseInt(randomHex(6), 16);
  switch (kind) {
    case "number":
      return NUMBER + random + 0.5;
    case "bigint":
      return BIG + BigInt(random);
    case "date":
      return new Date(DATE + random);
    case "bytes":
      return new TextEncoder().encode(TEXT_PREFIX + randomHex(8));
    case "boolean":
      throw new IfmatchError("USAGE", "A key field that is true or false must be given when a row is added.");
    default:
      return `${TEXT_PREFIX}8${randomHex(2).slice(1)}-${randomHex(6)}`;
  }
}

export function isTemporary(value: unknown): boolean {
  if (typeof value === "number") return value > NUMBER && value < 2 * NUMBER && value % 1 === 0.5;
  if (typeof value === "string") return value.length === 36 && value.startsWith(TEXT_PREFIX);
  if (typeof value === "bigint") return value >= BIG && value < BIG + 2n ** 48n;
  if (isDate(value)) return value.getTime() >= DATE && value.getTime() < DATE + 2 ** 48;
  // React Native has no TextDecoder.
  return isBytes(value) && value.length === 35 && String.fromCharCode(...value).startsWith(TEXT_PREFIX);
}

export function temporaryKeysIn(value: unknown): unknown[] {
  const found: unknown[] = [];
  mapLeaves(value, (leaf) => {
    if (isTemporary(leaf)) found.push(leaf);
    return leaf;
  });
  return found;
}
