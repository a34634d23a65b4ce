import type { Spelling } from "./spelling.js";

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,4}))?$/i;

/** PostgreSQL's numeric. Its rank has no exponent, so that it is compared digit by digit. */
export const numericSpelling: Spelling = {
  expected: 'a number, such as "10.50"',
  read(given) {
    const text = given.trim();
    const [, infinite] = /^([+-]?)inf(inity)?$/i.exec(text) ?? [];
    if (infinite !== undefined) return { rank: `${infinite === "-" ? "-" : ""}Infinity`, spelled: text };
    if (/^nan$/i.test(text)) return { rank: "NaN", spelled: text };
    const [, sign, whole = "", fraction = "", exponent = 0] = DECIMAL.exec(text) ?? [];
    if (sign === undefined) return undefined;
    const point = whole.length + Number(exponent);
    const digits = "0".repeat(Math.max(-point, 0)) + (whole + fraction).padEnd(point, "0");
    const cut = Math.max(point, 0);
    return { rank: `${sign}0${digits.slice(0, cut)}.${digits.slice(cut)}`, spelled: text };
  },
};

/** A SQLite column of NUMERIC affinity: it makes a 64-bit integer or a float of any text that is a number. */
export const affinitySpelling: Spelling = {
  expected: "text",
  read(spelled) {
    const text = spelled.trim();
    if (!DECIMAL.test(text)) return { rank: spelled, spelled };
    if (/^[+-]?\d+$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text)) return { rank: text, spelled };
    const number = Number(text);
    return { rank: String(Number.isInteger(number) ? BigInt(number) : number), spelled };
  },
};

/** PostgreSQL's real has four bytes, and an operand is rounded to those. */
export const realSpelling: Spelling<number> = {
  expected: "a number that a real can hold",
  readsAll: true,
  read(number) {
    const rank = Math.fround(number);
    const isOutOfRange = number !== 0 && Number.isFinite(number) && (rank === 0 || !Number.isFinite(rank));
    return isOutOfRange ? undefined : { rank, spelled: number };
  },
};
