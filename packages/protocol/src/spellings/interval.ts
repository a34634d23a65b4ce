import { rankOfCount, type Spelling } from "./spelling.js";

/** PostgreSQL keeps these apart, though it compares a month as 30 days, and a day as 24 hours. */
interface Interval {
  months: number;
  days: number;
  micros: bigint;
}

type Term = readonly [amount: number, unit: string];

const [SECOND, HOUR, DAY] = [1e6, 3600e6, 86_400e6];

const UNITS: readonly (readonly [names: RegExp, part: keyof Interval, size: number])[] = [
  [/^(mil|millenni(um|a))s?$/, "months", 12_000],
  [/^(c|cent|centur(y|ies))$/, "months", 1200],
  [/^(dec|decade)s?$/, "months", 120],
  [/^(y|(yr|year)s?)$/, "months", 12],
  [/^(mon|month)s?$/, "months", 1],
  [/^(w|weeks?)$/, "days", 7],
  [/^(d|days?)$/, "days", 1],
  [/^(h|(hr|hour)s?)$/, "micros", HOUR],
  [/^(m|(min|minute)s?)$/, "micros", 60 * SECOND],
  [/^(s|(sec|second)s?)$/, "micros", SECOND],
  [/^(ms|(msec|millisecond)s?)$/, "micros", 1000],
  [/^(us|(usec|microsecond)s?)$/, "micros", 1],
];

const ISO_UNITS = ["y", "mon", "w", "d", "h", "m", "s"];
const ISO =
  /^p(?=.)(?:([-\d.]+)y)?(?:([-\d.]+)m)?(?:([-\d.]+)w)?(?:([-\d.]+)d)?(?:t(?:([-\d.]+)h)?(?:([-\d.]+)m)?(?:([-\d.]+)s)?)?$/;

/** A sign, and then years and months, or a clock, or an amount with or without its unit. */
const PART =
  /([+-]?)(?:(\d+)-(\d+)|(\d+):([0-5]?\d)(?::([0-5]?\d(?:\.\d+)?))?|(\d+(?:\.\d*)?|\.\d+) *([a-z]*))(?:[ ,]+|$|(?<=[a-z]))/gy;

/** In any of the four styles that PostgreSQL writes. */
function termsOf(text: string): Term[] | undefined {
  const iso = ISO.exec(text);
  if (iso) return ISO_UNITS.map((unit, at) => [Number(iso[at + 1] ?? 0), unit]);
  const body = text.replace(/^@ */, "").replace(/ ago$/, "");
  const parts = [...body.matchAll(PART)];
  if (parts.length === 0 || parts.map(([whole]) => whole).join("") !== body) return undefined;
  // In the SQL standard's style, a lone sign at the start is that of every part.
  const hasOneSign = parts.every(([, sign, , , , , , , unit], at) => !unit && (at === 0 ? sign === "-" : !sign));
  return parts.flatMap(([, sign, years, months, hours, minutes, seconds = "0", amount, unit], at) => {
    const isNegative = (hasOneSign || sign === "-") !== text.endsWith(" ago");
    const term = (digits: string | undefined, name: string): Term => [Number(digits) * (isNegative ? -1 : 1), name];
    if (years) return [term(years, "y"), term(months, "mon")];
    if (hours) return [term(hours, "h"), term(minutes, "m"), term(seconds, "s")];
    // A bare number counts days before a clock, and seconds at the end.
    const next = parts[at + 1];
    return [term(amount, unit || (next ? (next[4] ? "d" : "") : "s"))];
  });
}

/** A fraction of a year is rounded to months. That of a month spills into days, and that of a day into the time. */
function add(interval: Interval, amount: number, part: keyof Interval, size: number): void {
  if (part === "micros") {
    interval.micros += BigInt(Math.trunc(amount)) * BigInt(size) + BigInt(Math.round((amount % 1) * size));
  } else if (part === "months" && size > 1) {
    interval.months += Math.sign(amount) * Math.round(Math.abs(amount) * size);
  } else {
    interval[part] += Math.trunc(amount * size);
    const rest = (amount * size) % 1;
    if (part === "months") add(interval, rest, "days", 30);
    else add(interval, rest, "micros", DAY);
  }
}

function readInterval(text: string): Interval | undefined {
  const terms = termsOf(text.trim().toLowerCase());
  const interval: Interval = { months: 0, days: 0, micros: 0n };
  for (const [amount, name] of terms ?? []) {
    const unit = UNITS.find(([names]) => names.test(name));
    if (!unit || !Number.isFinite(amount * DAY)) return undefined;
    add(interval, amount, unit[1], unit[2]);
  }
  const { months, days, micros } = interval;
  const fits = Math.abs(months) < 2 ** 31 && Math.abs(days) < 2 ** 31 && BigInt.asIntN(64, micros) === micros;
  return terms && fits ? interval : undefined;
}

/** An interval. "1 day" and "24 hours" are equal, though they are not stored alike. */
export const intervalSpelling: Spelling = {
  expected: 'an interval, such as "1 day 02:30:00" or "P1DT2H30M"',
  read(text) {
    if (/^-?infinity$/.test(text)) return { rank: text.startsWith("-") ? "0" : "9", spelled: text };
    const interval = readInterval(text);
    if (!interval) return undefined;
    const { months, days, micros } = interval;
    const seconds = (Number(micros % BigInt(HOUR)) / SECOND).toFixed(6);
    const stored = `P${months}M${days}DT${micros / BigInt(HOUR)}H${seconds}S`;
    return { rank: rankOfCount(BigInt(months * 30 + days) * BigInt(DAY) + micros), spelled: stored, stored };
  },
};
