import { isUtf8 } from "node:buffer";
import { HttpProblem } from "./problem.js";

/** Reads a body as JSON in UTF-8, as RFC 8259 requires. If it is not, the refusal says what is wrong, and where. */
export function parseJson(bytes: Buffer): unknown {
  const text = decode(bytes);
  try {
    return JSON.parse(text);
  } catch (error) {
    const at = faultIn(text, error as Error);
    if (at === undefined) throw new HttpProblem(400, `The body is not valid JSON. ${(error as Error).message}`);
    const rest = text.slice(at, at + 200);
    const hint = HINTS.find(([pattern]) => pattern.test(rest))?.[1] ?? `It has ${JSON.stringify(rest.slice(0, 20))}.`;
    throw new HttpProblem(400, `The body is not valid JSON, at ${placeAfter(text.slice(0, at))}. ${hint}`);
  }
}

function decode(bytes: Buffer): string {
  const start = bytes.toString("hex", 0, 2);
  if (start === "1f8b") throw new HttpProblem(400, "The body is compressed with gzip. Send it as plain UTF-8.");
  // JSON begins with an ASCII character, and in a wider encoding that has a zero byte.
  if (/^(fffe|feff|00..|..00)$/.test(start))
    throw new HttpProblem(400, "The body is UTF-16 or UTF-32, as Windows PowerShell writes files. Send it as UTF-8.");
  if (isUtf8(bytes)) return new TextDecoder().decode(bytes);
  // Decoding replaces what is not UTF-8, so the first byte that does not come back is at or just after the fault.
  const replaced = Buffer.from(bytes.toString());
  let at = bytes.findIndex((byte, index) => byte !== replaced[index]);
  if (at < 0) at = bytes.length;
  while (!isUtf8(bytes.subarray(0, at))) at--;
  const [byte, place] = [bytes[at]?.toString(16).toUpperCase(), placeAfter(bytes.toString("utf8", 0, at))];
  throw new HttpProblem(
    400,
    `The body is not UTF-8: it has the byte 0x${byte} at ${place}. It may be in a code page such as Windows-1252. Send it as UTF-8.`,
  );
}

function placeAfter(text: string): string {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) line++;
  return `line ${line}, column ${text.length - text.lastIndexOf("\n")}`;
}

/** JSON's values, and in the group what it never has between them: a dangling comma or colon, or a stray character. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|true|false|null|-?\d[\d.eE+-]*|([,:]\s*[,\]}]|[^ \t\r\n{}[\]:,])/gs;
/** A pattern's memory grows with the text, so a larger body gets only what the parser says. */
const MAX_SCANNED = 2 ** 20;

/** `JSON.parse` gives the position of some faults, but of none that it calls an unexpected token. */
function faultIn(text: string, { message }: Error): number | undefined {
  const told = /end of JSON/.test(message) ? text.length : /JSON at position (\d+)/.exec(message)?.[1];
  const limit = Number(told ?? text.length);
  for (const match of text.length > MAX_SCANNED ? [] : text.matchAll(TOKEN))
    if (match[1] && match.index <= limit) return match.index;
  return told === undefined ? undefined : limit;
}

/** By what the text has at the fault. */
const HINTS: readonly (readonly [RegExp, string])[] = [
  [/^\s*$/, "It ends too soon."],
  [/^,\s*[\]}]/, "Remove the comma after the last item."],
  [/^[+-]?(NaN|Inf|undefined)/i, 'JSON has no NaN, Infinity or undefined. Send null, or the text "Infinity".'],
  [/^(True|False|None|Null)\b/i, "JSON writes true, false and null, in lower case."],
  [/^(\/[/*]|#)/, "JSON has no comments."],
  [/^['‘“]/, "Names and texts need straight double quotes."],
  [/^[\t\r\n]/, "Inside a text, write a line break as \\n and a tab as \\t."],
];
