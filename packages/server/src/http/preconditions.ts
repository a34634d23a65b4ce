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

export const stale = (): HttpProblem =>
  new HttpProblem(412, "The row is not in the state that the precondition names. GET it again.");
