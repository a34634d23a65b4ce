import { isPlainObject, type Row } from "#protocol";
import type { Limits } from "../call/options.js";
import { checkBytes, checkJsonText, checkSize } from "../call/request-size.js";
import { inexactIntegerIn } from "../store/json-numbers.js";
import { HttpProblem } from "./problem.js";

export async function readBody(request: Request, limits: Limits): Promise<Row> {
  const type = request.headers.get("content-type")?.split(";")[0]?.trim().toLowerCase();
  if (type !== "application/json") {
    throw new HttpProblem(
      415,
      "Send the body as application/json.",
      request.method === "PATCH" ? { "accept-patch": "application/json" } : {},
    );
  }
  checkBytes(Number(request.headers.get("content-length")), limits);
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of request.body ?? []) {
    bytes += chunk.length;
    checkBytes(bytes, limits);
    chunks.push(chunk);
  }
  if (bytes === 0)
    throw new HttpProblem(400, "The body is empty. If one was sent, a body parser on the server read it first.");
  const text = decode(Buffer.concat(chunks));
  checkJsonText(text, limits);
  const body = parse(text);
  const inexact = inexactIntegerIn(text);
  if (inexact)
    throw new HttpProblem(400, `The number ${inexact.slice(0, 40)} is too large to be exact. Send it as a string.`);
  if (!isPlainObject(body)) throw new HttpProblem(400, "The body must be a JSON object with the row's fields.");
  checkSize(body, limits);
  return body;
}

/** RFC 8259 allows only UTF-8. The decoder drops a byte-order mark. */
function decode(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw new HttpProblem(400, "The body is not UTF-8. Send it as UTF-8 text, with no compression.");
  }
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    // UTF-16 with no byte-order mark can pass for UTF-8 that is full of NULs, so this names the encoding too.
    throw new HttpProblem(400, `The body is not valid JSON in UTF-8. ${(error as Error).message}`);
  }
}
