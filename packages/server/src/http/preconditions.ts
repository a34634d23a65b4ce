import { HttpProblem } from "./problem.js";

export type Tags = "*" | readonly string[];

/** An entity-tag list as in RFC 9110, section 8.8.3. A comma may stand inside a tag. */
export function readTags(headers: Headers, name: "If-Match" | "If-None-Match"): Tags | undefined {
  const text = headers.get(name)?.trim();
  if (text === undefined || text === "*") return text;
  const tag = /(?:W\/)?"[\x21\x23-\x7e\x80-\xff]*"/g;
  if (!/^[ \t,]*(\0([ \t]*,[ \t,]*\0)*[ \t,]*)?$/.test(text.replace(tag, "\0"))) {
    throw new HttpProblem(400, `${name} must be *, or a list of ETags, each in double quotes.`);
  }
  return text.match(tag) ?? [];
}

/** If-Match compares strongly: a weak tag matches nothing. */
export const matchesStrongly = (tags: Tags, etag: string): boolean => tags === "*" || tags.includes(etag);

export const matchesWeakly = (tags: Tags, etag: string): boolean =>
  matchesStrongly(tags, etag) || tags.includes(`W/${etag}`);

/** A proxy that compresses a reply alters its ETag, and to GET the row again would give the same altered one. */
export function stale(ifMatch?: Tags): HttpProblem {
  const tags = ifMatch === undefined || ifMatch === "*" ? [] : ifMatch;
  const suffix = tags.map((tag) => /-(gzip|br|zstd|deflate)(?="$)/.exec(tag)?.[0]).find(Boolean);
  let detail = "The row is not in the state that the precondition names. GET it again.";
  if (suffix)
    detail = `If-Match has a tag that ends in ${suffix}, as Apache makes them when it compresses a reply. Remove that ending.`;
  if (tags.some((tag) => tag.startsWith("W/")))
    detail =
      "If-Match has a weak tag, which matches nothing. A proxy that compresses replies, as nginx does with gzip, weakens each ETag. Remove the W/, or turn compression off for these paths.";
  return new HttpProblem(412, detail);
}
