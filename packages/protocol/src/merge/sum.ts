import { addDecimals, formatDecimal, parseDecimal } from "../decimal.js";

/** Theirs + (mine - original). It counts in decimal digits, so that 0.1 and 0.2 make 0.3. */
export function mergeSum(original: unknown, mine: unknown, theirs: unknown): unknown {
  const [from, to, stored] = [original, mine, theirs].map(parseDecimal);
  if (!from || !to || !stored) return undefined;
  const total = addDecimals(addDecimals(stored, to), { ...from, units: -from.units });
  const sum = formatDecimal(total);
  if (typeof theirs === "string") return sum;
  if (typeof theirs === "bigint") return total.scale === 0 ? BigInt(sum) : undefined;
  const number = Number(sum);
  const isRounded = [original, mine, theirs].every(Number.isSafeInteger) && !Number.isSafeInteger(number);
  return Number.isFinite(number) && !isRounded ? number : undefined;
}
