/** ISO 8601, and the spellings of it that databases and strftime print: a space for the T, and `+0100` or `+01`. */
const DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(?:(Z|UTC)|([+-]\d\d)(?::?(\d\d))?)?)?$/i;

/**
 * The moment that a JSON value names, or else what is wrong with it. A day alone is its midnight in UTC. For a column that
 * holds only a day, so is the day that is written before a time: in UTC, that time may fall on another.
 */
export function readDate(value: unknown, isDayOnly: boolean): Date | string {
  const [, day, time, utc, hours, minutes = "00"] = (typeof value === "string" && DATE.exec(value)) || [];
  if (!day) return 'Must be a date in ISO 8601, such as "2026-03-01T10:00:00Z".';
  if (time && !utc && !hours)
    return `"${day} ${time.slice(0, 8)}" has no offset, so it could be in any time zone. End it with Z for UTC, or with one such as +01:00.`;
  const date = new Date(`${day}T${time ?? "00:00"}${hours ? `${hours}:${minutes}` : "Z"}`);
  // Date would take 30 February for a day in March.
  const exists = !Number.isNaN(date.getTime()) && new Date(day).toJSON()?.startsWith(day);
  if (!exists) return "This day, time or offset does not exist.";
  return isDayOnly ? new Date(day) : date;
}
