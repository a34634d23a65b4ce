import { type Merge, mergeSum, type Operation } from "#protocol";
import type { SetModel } from "../../define/model.js";

// What a sum adds, on the server. A change carries the field's new value and its original, never an amount.
//
// | The change                                   | The field gets                                            |
// | -------------------------------------------- | --------------------------------------------------------- |
// | does not conflict                            | its value, as any field does                              |
// | conflicts, and `onConflict` answers `merged` | stored + (value - original)                               |
// | conflicts, and came with `mergeFrom`         | the same                                                  |
// | conflicts, and nothing settles it            | nothing: the client resolves it, and sends a new original |
//
// The amount counts once. Each attempt works it out afresh, from the change as it was sent and the row as it is stored
// (`submit.ts`), and a retry of a saved changeset is answered from its receipt.

export const isSum = ({ entity }: SetModel, field: string): boolean =>
  entity.fields.get(field)?.options.merge === "sum";

/** Undefined if one of the three is no number, or the result is an integer that a JavaScript number cannot hold. */
export const addToStored: Merge = mergeSum;

/**
 * Two users each take one from a stock of 10, and both arrive at 9. For any other field that is agreement. For a sum it is
 * two amounts, which make 8. But null is no amount, and an insert has no original to count from.
 */
export const addsEvenIfEqual = (op: Operation, value: unknown): boolean => op !== "insert" && value !== null;
