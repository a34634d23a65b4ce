import { type Reading, rankOfCount, type Spelling } from "./spelling.js";

const SECOND = 1_000_000;
const DAY = 86_400 * SECOND;

const DATE = /^(\d{4,6})[-/](\d\d?)[-/](\d\d?)(?:(?:T| +)(\d.*?))?( BC)?$/i;
/** PostgreSQL takes a PM that runs on into an offset for the name of a zone. */
const CLOCK =
  /^(\d\d?):(\d\d?)(?::(\d\d?)(\.\d+)?)? ?([ap]m(?= |$))? ?(?:(z|utc|gmt)|([+-])(\d\d?)(?::?(\d\d)(?::(\d\d))?)?)?$/i;

interface Clock {
  /** Since midnight. */
  readonly micros: number;
  /** In seconds east of UTC, if the text gives one. */
  readonly offset: number | undefined;
}

const secondsOf = (...parts: (string | number | undefined)[]): number =>
  parts.reduce<number>((sum, part) => sum * 60 + Number(part ?? 0), 0);

function readClock(text: string): Clock | undefined {
  const [, hour, minute, second, fraction = 0, half, utc, sign, ...zone] = CLOCK.exec(text) ?? [];
  if (!hour || Number(minute) > 59 || Number(second) > 60 || (half && Number(hour) > 12)) return undefined;
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : hour;
  const micros = secondsOf(hours, minute, second) * SECOND + Math.round(Number(fraction) * SECOND);
  if (micros > DAY || Number(zone[0]) > 15 || Number(zone[1]) > 59) return undefined;
  return { micros, offset: sign ? secondsOf(...zone) * (sign === "-" ? -1 : 1) : utc ? 0 : undefined };
}

/** `midnight` is in milliseconds since 1970. */
function readDate(text: string): (Clock & { readonly midnight: number }) | undefined {
  const [, year, month, day, time = "0:0", isBC] = DATE.exec(text) ?? [];
  // 1 BC is JavaScript's year 0.
  const midnight = new Date(0).setUTCFullYear(isBC ? 1 - Number(year) : Number(year), Number(month) - 1, Number(day));
  const clock = readClock(time);
  const exists = Number(year) > 0 && new Date(midnight).getUTCMonth() === Number(month) - 1;
  return exists && clock ? { ...clock, midnight } : undefined;
}

const padded = (number: number, length: number = 2): string => String(Math.floor(number)).padStart(length, "0");

function clockText(micros: number): string {
  const seconds = micros / SECOND;
  const fraction = `.${padded(micros % SECOND, 6)}`.replace(/\.?0*$/, "");
  return `${padded(seconds / 3600)}:${padded((seconds / 60) % 60)}:${padded(seconds % 60)}${fraction}`;
}

const offsetText = (seconds: number): string => (seconds < 0 ? "-" : "+") + clockText(Math.abs(seconds) * SECOND);

/** As PostgreSQL writes it, with `time` between the day and its era. */
function dateText(midnight: number, time: string): string {
  const date = new Date(midnight);
  const year = date.getUTCFullYear();
  const day = `${padded(year > 0 ? year : 1 - year, 4)}-${padded(date.getUTCMonth() + 1)}-${padded(date.getUTCDate())}`;
  return `${day}${time}${year > 0 ? "" : " BC"}`;
}

/**
 * | The type    | Its time | Its offset                                                                           |
 * | ----------- | -------- | ------------------------------------------------------------------------------------ |
 * | date        | Ignored  | Ignored                                                                              |
 * | timestamp   | Counts   | Ignored                                                                              |
 * | timestamptz | Counts   | Counts. Without one a filter means UTC, since a client knows no session's time zone. |
 */
function readMoment(given: string, type: "date" | "timestamp" | "timestamptz"): Reading | undefined {
  const text = given.trim();
  const [, infinite] = /^(-?)infinity$/i.exec(text) ?? [];
  if (infinite !== undefined) return { rank: infinite ? "0" : "9", spelled: `${infinite}infinity` };
  const date = readDate(text);
  if (!date) return undefined;
  const isZoned = type === "timestamptz";
  const sinceMidnight = type === "date" ? 0 : date.micros - (isZoned ? (date.offset ?? 0) * SECOND : 0);
  const days = Math.floor(sinceMidnight / DAY);
  const time = type === "date" ? "" : ` ${clockText(sinceMidnight - days * DAY)}${isZoned ? "+00" : ""}`;
  const stored = dateText(date.midnight + (days * DAY) / 1000, time);
  // The offset is kept even where it should be ignored, for a column that has a zone which Drizzle was not told of.
  const offset = date.offset === undefined && !isZoned ? "" : offsetText(date.offset ?? 0);
  return {
    rank: rankOfCount(BigInt(date.midnight) * 1000n + BigInt(sinceMidnight)),
    spelled: dateText(date.midnight, ` ${clockText(date.micros)}${offset}`),
    stored: isZoned && date.offset === undefined ? undefined : stored,
  };
}

/** A date, as text. */
export const dateSpelling: Spelling = {
  expected: 'a date, such as "2024-03-01"',
  read: (text) => readMoment(text, "date"),
};

/** A timestamp without a time zone, as text. */
export const timestampSpelling: Spelling = {
  expected: 'a date and time, such as "2024-03-01 13:00"',
  read: (text) => readMoment(text, "timestamp"),
};

/** A timestamp with a time zone, as text. */
export const timestamptzSpelling: Spelling = {
  expected: 'a date and time, such as "2024-03-01T13:00:00+02:00"',
  read: (text) => readMoment(text, "timestamptz"),
};

/** A date before the time is ignored. */
const readTime = (text: string): Clock | undefined => readClock(DATE.exec(text.trim())?.[4] ?? text.trim());

/** A time of day. An offset is ignored. */
export const timeSpelling: Spelling = {
  expected: 'a time, such as "09:30"',
  read(text) {
    const clock = readTime(text);
    const stored = clock && clockText(clock.micros);
    return stored ? { rank: stored, spelled: stored, stored } : undefined;
  },
};

/** Times sort by their instant, and then from east to west. Two are equal only if their offsets are too. */
export const timetzSpelling: Spelling = {
  expected: 'a time, such as "09:30+02:00"',
  read(text) {
    const clock = readTime(text);
    if (!clock) return undefined;
    const offset = (clock.offset ?? 0) * SECOND;
    return {
      rank: rankOfCount(BigInt(clock.micros - offset)) + rankOfCount(BigInt(-offset)),
      spelled: clockText(clock.micros) + offsetText(clock.offset ?? 0),
    };
  },
};
