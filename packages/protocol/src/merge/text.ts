import { Effort, MAX_TEXT_LENGTH } from "./effort.js";
import { apartFromLineEnds, eitherChange } from "./line-ends.js";
import { mergeLines } from "./lines.js";

/** Three-way by line, and by word in the lines that both sides changed. */
export function mergeText(original: unknown, mine: unknown, theirs: unknown): unknown {
  return mergeTextWithin(new Effort(), original, mine, theirs);
}

/** Undefined if the texts clash, or if the effort runs out. */
export function mergeTextWithin(effort: Effort, original: unknown, mine: unknown, theirs: unknown): unknown {
  const plain = eitherChange(original, mine, theirs);
  if (plain !== undefined || typeof mine !== "string" || typeof theirs !== "string") return plain;
  // A form posts an empty text for a null that its user has left alone.
  if (original === null) return eitherChange("", mine, theirs);
  if (typeof original !== "string") return undefined;
  if (Math.max(original.length, mine.length, theirs.length) > MAX_TEXT_LENGTH) return undefined;
  return apartFromLineEnds({ original, mine, theirs }, (versions) => mergeLines(versions, effort));
}
