import { isPlainObject, mergeJson, mergeText, own, sameValue, type TextEdit, wordEdits } from "#protocol";

/** A stretch of text. The pieces that are not `added` make up the original, and those not `removed` the new text. */
export interface TextPiece {
  /** Whether both texts have this stretch, only the new one, or only the original. */
  readonly kind: "kept" | "added" | "removed";
  /** The characters of the stretch, with their spaces. */
  readonly text: string;
}

/** One value inside a JSON object. `from` is undefined if it was added, and `to` if it was removed. */
export interface PathChange {
  /** The keys that lead to the value, outermost first. */
  readonly path: readonly string[];
  /** The original's value there. Undefined if it was added. */
  readonly from: unknown;
  /** The new value there. Undefined if it was removed. */
  readonly to: unknown;
}

/** How a value differs from its original. */
export type Difference =
  | {
      /** Both values are texts, compared word by word. */
      readonly kind: "text";
      /** The kept, removed and added stretches, in reading order. */
      readonly pieces: readonly TextPiece[];
    }
  | {
      /** Both values are objects, compared key by key. */
      readonly kind: "json";
      /** Each value inside the object that has changed. */
      readonly paths: readonly PathChange[];
    };

/** More marks than this would help nobody, and would be slow to draw. */
const MAX_CHANGES = 500;

function piecesOf(original: string, edits: readonly TextEdit[]): TextPiece[] {
  const pieces: TextPiece[] = [];
  let at = 0;
  for (const { start, end, text } of edits) {
    pieces.push({ kind: "kept", text: original.slice(at, start) });
    pieces.push({ kind: "removed", text: original.slice(start, end) }, { kind: "added", text });
    at = end;
  }
  pieces.push({ kind: "kept", text: original.slice(at) });
  return pieces.filter(({ text }) => text);
}

function changedPaths(from: unknown, to: unknown, path: readonly string[]): PathChange[] {
  if (!isPlainObject(from) || !isPlainObject(to)) return sameValue(from, to) ? [] : [{ path, from, to }];
  const names = new Set([...Object.keys(from), ...Object.keys(to)]);
  return [...names].flatMap((name) => changedPaths(own(from, name), own(to, name), [...path, name]));
}

/** Null unless both are texts or both are objects, and they differ in few enough places to show. */
export function differenceOf(original: unknown, value: unknown): Difference | null {
  const isShowable = ({ length }: readonly unknown[]): boolean => length > 0 && length <= MAX_CHANGES;
  if (typeof original === "string" && typeof value === "string") {
    const edits = wordEdits(original, value);
    return isShowable(edits) ? { kind: "text", pieces: piecesOf(original, edits) } : null;
  }
  if (!isPlainObject(original) || !isPlainObject(value)) return null;
  const paths = changedPaths(original, value, []);
  return isShowable(paths) ? { kind: "json", paths } : null;
}

/** Both edits of a text or an object, whatever the field's attributes. Undefined if they do not combine. */
export function combined(original: unknown, mine: unknown, theirs: unknown): unknown {
  if (original === undefined) return undefined;
  return (typeof original === "string" ? mergeText : mergeJson)(original, mine, theirs);
}

/** A text that has kept nothing reads better whole, with no marks. */
export const isWorthMarking = (difference: Difference | null): difference is Difference =>
  !!difference &&
  (difference.kind === "json" || difference.pieces.some(({ kind, text }) => kind === "kept" && /\S/.test(text)));
