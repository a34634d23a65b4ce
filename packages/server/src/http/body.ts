import { isPlainObject, type Row } from "#protocol";
import type { Limits } from "../call/options.js";
import { checkBytes, checkJsonText, checkSize } from "../call/request-size.js";
import { inexactIntegerIn } from "../store/json-numbers.js";
import { parseJson } from "./json-text.js";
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
  const all = Buffer.concat(chunks);
  // Read byte by byte, which is enough to find brackets and digits, since the encoding has yet to be checked.
  const text = all.toString("latin1");
  checkJsonText(text, limits);
  const body = parseJson(all);
  const inexact = inexactIntegerIn(text);
  if (inexact)
    throw new HttpProblem(400, `The number ${inexact.slice(0, 40)} is too large to be exact. Send it as a string.`);
  if (!isPlainObject(body)) throw new HttpProblem(400, "The body must be a JSON object with the row's fields.");
  checkSize(body, limits);
  return body;
}
