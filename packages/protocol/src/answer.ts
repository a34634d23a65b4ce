import type { PackedRows } from "./packed-rows.js";
import type { Answer } from "./wire.js";

/**
 * How much of its rows an answer has.
 *
 * | Form     | Its rows have                                    | The reader fills them in from             |
 * | -------- | ------------------------------------------------ | ----------------------------------------- |
 * | `whole`  | every field                                      | nothing                                   |
 * | `lean`   | in part, only what the client cannot know        | what it had, and what it sent             |
 * | `pruned` | only keys and timestamps, as an old receipt does | the rows as they are now, or what it sent |
 */
export type AnswerForm = "whole" | "lean" | "pruned";

export const hasParts = ({ layouts }: PackedRows): boolean => layouts.some(({ part }) => part);

/** A lean receipt says `pruned` too, for readers that know no lean answers. Real pruning leaves no parts. */
export function formOf({ saved, pruned }: Pick<Answer, "saved" | "pruned">): AnswerForm {
  if (hasParts(saved)) return "lean";
  return pruned ? "pruned" : "whole";
}
