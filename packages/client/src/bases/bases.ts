import type { Row, RowId } from "#protocol";
import type { Cache } from "../cache/cache.js";
import type { Change } from "../ledger/change.js";
import type { Ledger } from "../ledger/ledger.js";
import type { Stack } from "../ledger/stack.js";
import type { SetModel } from "../model/sets.js";
import { Discards } from "./entered.js";
import { Lineage } from "./lineage.js";
import { RealKeys } from "./real-keys.js";
import { RecentEdits } from "./recent-edits.js";
import { type SeenRow, SeenRows } from "./seen-row.js";

// This folder owns what an edit is based on. Each question has one file:
//
// | Question                                                     | File                            |
// | ------------------------------------------------------------ | ------------------------------- |
// | Which row did the user see?                                  | `seen-row.ts`, the handle       |
// | What was the server's row behind it?                         | `base-of.ts`                    |
// | Two edits of a row saw different versions: which one counts? | `merge-bases.ts`                |
// | What has been entered since?                                 | `entered.ts`, `recent-edits.ts` |
// | Which values of a patch are edits at all?                    | `untouched.ts`                  |
// | Which saves have moved the row, and whose were they?         | `lineage.ts`                    |
// | Does an edit move over such a save, or conflict with it?     | `saved-write.ts`                |
// | Which key has a draft got?                                   | `real-keys.ts`                  |

/** All that a client remembers for the sake of bases. None of it is stored. */
export class Bases {
  readonly seenRows: SeenRows = new SeenRows();
  readonly lineage: Lineage = new Lineage();
  readonly keys: RealKeys = new RealKeys();
  readonly recentEdits: RecentEdits = new RecentEdits();
  readonly discards: Discards = new Discards();

  constructor(
    readonly cache: Cache,
    readonly ledger: Ledger,
  ) {}

  /** Where the row that a form holds stands now. */
  locate(seen: SeenRow): EditedRow {
    const { writer, set, row } = seen;
    const id = this.keys.idOf(set, row);
    const stack = this.ledger.stack(writer, set.name, id);
    return { seen, set, id, stack, changes: stack?.changes ?? NONE, cached: this.cache.get(set, id) };
  }

  /** Another user's edits owe nothing to the last one's. */
  forgetUser(): void {
    this.lineage.clear();
    this.recentEdits.clear();
  }
}

const NONE: readonly Change[] = [];

/** A row that is about to be edited. It holds only until the ledger or the cache changes. */
export interface EditedRow {
  readonly seen: SeenRow;
  readonly set: SetModel;
  readonly id: RowId;
  /** Its pending changes, as the writer sees them. */
  readonly stack: Stack | undefined;
  readonly changes: readonly Change[];
  readonly cached: Row | undefined;
}
