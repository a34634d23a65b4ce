import { IfmatchError, isBytes, isDate, pastLimit, type Row } from "#protocol";
/** A read needs more than its budget. A caller that can ask for fewer rows does so; any other lets the client hear of it. */
export class OverBudget extends IfmatchError {
  constructor(maxReplyBytes: number) {
    const { code, message, limit } = pastLimit("The size of the rows in bytes", "maxReplyBytes", maxReplyBytes);
    super(code, message, { limit });
  }
}

/** Pages and batches end at this part of the limit. Only what cannot be divided may use all of it. */
const PAGE_SHARE = 1 / 4;
const OBJECT_BYTES = 32;
const VALUE_BYTES = 8;

/** How many more bytes of rows may be read into memory. */
export class Budget {
  private constructor(
    public left: number,
    private readonly maxReplyBytes: number,
  ) {}

  static whole(maxReplyBytes: number): Budget {
    return new Budget(maxReplyBytes, maxReplyBytes);
  }

  static page(maxReplyBytes: number): Budget {
    return new Budget(Math.ceil(maxReplyBytes * PAGE_SHARE), maxReplyBytes);
  }

  /** For a read that may be given up, and must then have cost nothing. */
  copy(): Budget {
    return new Budget(this.left, this.maxReplyBytes);
  }

  /** A copy for each of `count` reads that run at once. Together they hold no more than a page. */
  share(count: number): Budget {
    const { left } = Budget.page(this.maxReplyBytes);
    return new Budget(Math.floor(Math.min(this.left, left) / count), this.maxReplyBytes);
  }

  /** No more rows than this can fit, however small they are. */
  get mostRows(): number {
    return Math.floor(this.left / OBJECT_BYTES);
  }

  /** False, with nothing spent, if the bytes do not fit. */
  spend(bytes: number): boolean {
    if (bytes > this.left) return false;
    this.left -= bytes;
    return true;
  }

  exceeded(): OverBudget {
    return new OverBudget(this.maxReplyBytes);
  }
}

/** The next, smaller number of rows to try after `count` did not fit. */
export const fewerThan = (count: number): number => Math.max(count >> 2, 1);

/** About the larger of what a value takes in memory and in a reply. */
export function bytesOf(value: unknown): number {
  if (typeof value === "string") return VALUE_BYTES + (value.length <= 64 ? value.length : bytesOfText(value));
  if (typeof value !== "object" || value === null) return VALUE_BYTES;
  if (isDate(value)) return OBJECT_BYTES;
  if (isBytes(value)) return OBJECT_BYTES + Math.ceil((value.length * 4) / 3);
  let bytes = OBJECT_BYTES;
  if (Array.isArray(value)) for (const item of value) bytes += bytesOf(item);
  else for (const [name, item] of Object.entries(value)) bytes += name.length + bytesOf(item);
  return bytes;
}

/** What `bytesOfRow` counts for a row of this many fields, whatever they hold. */
export const leastBytesOfRow = (width: number): number => OBJECT_BYTES + width * VALUE_BYTES;

/** A row's field names travel once for all rows, so they are not counted. */
export function bytesOfRow(row: Row): number {
  let bytes = OBJECT_BYTES;
  for (const field in row) bytes += bytesOf(row[field]);
  return bytes;
}

/** A reply is JSON inside JSON, where a quote or a line break takes up to four bytes, and another control character seven. */
function bytesOfText(text: string): number {
  let bytes = Buffer.byteLength(text);
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters that JSON escapes
  for (let at = text.search(/["\\\x00-\x1f]/); at >= 0 && at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 0x22 || code === 0x5c || code === 0x0a) bytes += 3;
    else if (code < 0x20) bytes += 6;
  }
  return bytes;
}
