import { ensure } from "#protocol";

// JSON can hold numbers that JavaScript cannot: 9007199254740993 is read as 9007199254740992.

/** A string, which is passed over, or a number. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|(-?\d[\d.eE+-]*)/g;

/** A number with fewer digits than this always survives. */
export const FEWEST_INEXACT_DIGITS = 16;

function* numbersIn(json: string): Generator<string> {
  for (const [, number] of json.matchAll(TOKEN)) if (number) yield number;
}

/** One spelling for all the ways of writing a decimal number: `1.50`, `1.5` and `15e-1` are all `15e-1`. */
export function canonicalNumber(text: string): string {
  const [, sign = "", whole = "", fraction = "", exponent = "0"] =
    /^(?:\+|(-))?(\d*)\.?(\d*)(?:e([+-]?\d+))?$/i.exec(text.trim()) ?? [];
  if (whole + fraction === "") return text;
  const digits = (whole + fraction).replace(/^0+/, "");
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return end === 0 ? "0" : `${sign}${digits.slice(0, end)}e${Number(exponent) - fraction.length + digits.length - end}`;
}

const isExact = (number: string): boolean => canonicalNumber(number) === canonicalNumber(String(Number(number)));

/** The first whole number in a JSON text that parsing would change. */
export function inexactIntegerIn(json: string): string | undefined {
  for (const number of numbersIn(json))
    if (number.length >= FEWEST_INEXACT_DIGITS && /^-?\d+$/.test(number) && !isExact(number)) return number;
  return undefined;
}

/**
 * `edited` was made from `stored` by JavaScript. This gives it back the digits that it lost on the way. Undefined if two
 * stored numbers were read as one, since nothing shows which of them is meant.
 */
export function withStoredDigits(edited: string, stored: string): string | undefined {
  const spellings = new Map<number, Map<string, string>>();
  for (const number of numbersIn(stored))
    ensure(spellings, Number(number), () => new Map()).set(canonicalNumber(number), number);
  let isAmbiguous = false;
  const restored = edited.replace(TOKEN, (token, number: string | undefined) => {
    const [first, second] = (number && spellings.get(Number(number))?.values()) || [];
    isAmbiguous ||= second !== undefined;
    return first !== undefined && !isExact(first) ? first : token;
  });
  return isAmbiguous ? undefined : restored;
}
