import type { Row, RowId } from "#protocol";
import type { Cache } from "../cache/cache.js";
import type { Change } from "../ledger/change.js";
import { CLIENT, type WriterId } from "../ledger/changeset.js";
import type { Ledger } from "../ledger/ledger.js";
import { viewOf } from "../ledger/stack.js";
import type { SetModel } from "../model/sets.js";
import { Discards } from "./entered.js";
import { Lineage } from "./lineage.js";
import { RealKeys } from "./real-keys.js";
import { RecentEdits } from "./recent-edits.js";
import { type SeenRow, SeenRows } from "./seen-row.js";
import { builtOnRow } from "./shown.js";

// This folder owns what an edit is based on. Each question has one file:
//
// | Question                                                     | File                            |
// | ------------------------------------------------------------ | ------------------------------- |
// | Which row did the user see?                                  | `seen-row.ts`, the handle       |
// | What was the server's row behind it?                         | `base-of.ts`                    |
// | Two edits of a row saw different versions: which one counts? | `merge-bases.ts`                |
// | What has been entered since?                                 | `entered.ts`, `recent-edits.ts` |
// | Which values of a patch are edits at all?                    | `untouched.ts`                  |
// | Which of other writers' changes did the row show?             | `shown.ts`                      |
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

  /** While this stays the same, so does what each changeset in the queue has to do with rows. */
  get sealedRevision(): number {
    return this.ledger.sealedRevision + this.cache.revision;
  }

  /** Where the row that a form holds stands now. */
  locate(seen: SeenRow): EditedRow {
    const { writer, set, row } = seen;
    const id = this.keys.idOf(set, row);
    const stack = this.ledger.stack(writer, set.name, id);
    const [changes, cached] = [stack?.changes ?? NONE, this.cache.get(set, id)];
    if (!this.hasOtherWriters(writer)) return { seen, set, id, changes, view: stack?.view, cached, builtOn: undefined };
    const builtOn = builtOnRow(this.ledger, seen, changes);
    // An open change has its own say on what lies beneath it.
    const isOpen = this.ledger.isIn(changes.at(-1)?.slot ?? "", "open");
    const own = isOpen ? changes : this.ledger.standingUnder({ writer, builtOn }, changes);
    const view = own.length === changes.length ? stack?.view : viewOf(own);
    return { seen, set, id, changes: own, view, cached, builtOn };
  }

  /** False for a client that has never met an editor. */
  hasOtherWriters(writer: WriterId): boolean {
    return writer !== CLIENT || this.ledger.hasEditors;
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
  /** The pending changes that the edit stands on, and the row that they add up to. */
  readonly changes: readonly Change[];
  readonly view: Row | undefined;
  /** As a change has it, for this row alone. */
  readonly builtOn: readonly string[] | undefined;
  readonly cached: Row | undefined;
}
