import { type Answer, formOf, type PackedRows, type SubmitReply } from "#protocol";
import { disguisedAsPruned } from "./format-1-readers.js";

// An answer's kind is not written down in a reply or a receipt, whose `Answer` has only a `pruned` flag that is also set
// for lean rows. This file alone turns a kind into that form, and back.

/** What every answer says. */
export type AnswerContent = Omit<Answer, "pruned" | "unwritten">;

/** Every row has every field. */
export interface WholeAnswer extends AnswerContent {
  readonly kind: "whole";
}

/** Some rows have only what their client cannot know (lean.ts). */
export interface LeanAnswer extends AnswerContent {
  readonly kind: "lean";
}

/** From a receipt that has outlived its retention. Its rows have only keys and timestamps (`receipts/prune.ts`). */
export interface PrunedAnswer extends AnswerContent {
  readonly kind: "pruned";
}

/** For a changeset that an earlier request has stored (`receipts/replay.ts`). */
export interface ReplayedAnswer {
  readonly kind: "replayed";
  /** What that request was told, as far as the receipt has it and the caller may still see it. */
  readonly first: FirstAnswer;
  /** The rows of its `saved` and of its `effects`, as they are now. */
  readonly current: PackedRows;
  readonly currentEffects: PackedRows | undefined;
}

/** What the request that stores a changeset is told. */
export type FreshAnswer = WholeAnswer | LeanAnswer;
/** What a receipt has of that. */
export type FirstAnswer = FreshAnswer | PrunedAnswer;
export type ServerAnswer = FirstAnswer | ReplayedAnswer;

/** What a receipt stores. */
export interface KeptAnswer {
  readonly answer: FirstAnswer;
  /** The changes that wrote nothing, by index. Each has only its key in `saved`, and here a digest of its row. */
  readonly unwritten: ReadonlyMap<number, string> | undefined;
}

/** Lean if any row is a part. A client that asks for a lean answer may get a whole one. */
export function freshAnswer(content: AnswerContent): FreshAnswer {
  return { ...content, kind: formOf(content) === "lean" ? "lean" : "whole" };
}

/** The same answer, with its rows packed anew. That can make a lean one whole, and leaves a pruned one pruned. */
export function repacked(answer: FirstAnswer, rows: Partial<Pick<AnswerContent, "saved" | "effects">>): FirstAnswer {
  return answer.kind === "pruned" ? { ...answer, ...rows } : freshAnswer({ ...answer, ...rows });
}

const contentOf = ({ kind: _, ...content }: FirstAnswer): AnswerContent => content;

/** A client that knows no lean answers can be sent one by a replay. It fills in a pruned one, so the flag is set for both. */
function flagged(answer: FirstAnswer): Answer {
  return answer.kind === "whole" ? contentOf(answer) : { ...contentOf(answer), pruned: true };
}

/** An answer's members of the reply. A fresh one is lean only for a client that has asked, so it needs no flag. */
export function toReply(
  answer: Exclude<ServerAnswer, PrunedAnswer>,
): Pick<SubmitReply, "answer" | "current" | "currentEffects"> {
  if (answer.kind !== "replayed") return { answer: contentOf(answer) };
  const { first, current, currentEffects } = answer;
  return { current, ...(currentEffects && { currentEffects }), answer: flagged(first) };
}

/** Without `unwritten`, the body of a fresh answer also serves as the reply's `answer`. */
export function toReceiptBody({ answer, unwritten }: KeptAnswer): string {
  const stored = answer.kind === "lean" ? disguisedAsPruned(contentOf(answer)) : flagged(answer);
  return JSON.stringify({ ...stored, unwritten: unwritten && [...unwritten] } satisfies Answer);
}

export function fromReceiptBody(body: string): KeptAnswer {
  const stored: Answer = JSON.parse(body);
  const { pruned: _, unwritten, ...content } = stored;
  return { answer: { ...content, kind: formOf(stored) }, unwritten: unwritten && new Map(unwritten) };
}
