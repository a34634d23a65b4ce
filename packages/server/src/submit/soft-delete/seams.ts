// Soft delete in a save. A delete sets a flag, and an insert under a deleted row's key restores that row, as does an
// update that asks to. Reads need nothing from here: the flag is part of the set's scope (`call/scopes.ts`), so a
// deleted row is `HIDDEN`.
//
// The pipeline imports this file alone, and never looks at the flag. It calls, in this order:
//
// | Phase   | Seam                             | Decides                                                | In             |
// | ------- | -------------------------------- | ------------------------------------------------------ | -------------- |
// | Admit   | `mayRestoreChildren`             | Whether an insert can write rows that it does not name | restore.ts     |
// | Admit   | `permitsRestore`                 | Whether the caller may bring a row back                | revive.ts      |
// | Compare | `Graves`                         | Which inserts are restores, and what is no conflict    | graves.ts      |
// | Compare | `authorizeRestores`              | The same as `permitsRestore`, for those inserts        | revive.ts      |
// | Plan    | `destroysRow`, `softenWrites`    | Which writes are stored as updates                     | soften.ts      |
// | Write   | `storedOperation`, `storedWrite` | What the database is sent                              | stored-form.ts |
// | Write   | `followFlags`, `followBins`      | Whose children go, or come back                        | follow.ts      |
// | After   | `hiddenPartOf`                   | What a conflict's restore would have to bring back     | revive.ts      |
//
// What a delete writes is in flag.ts, and what a restore writes is in restore.ts. bins.ts has the facts about recycle bins.

export {
  hidesDeletedRows,
  isBin,
  isDeleted,
  linksToLiving,
  livingRowsOf,
  mayBringRowsBack,
  setsWithRowsOf,
} from "./bins.js";
export { outOfScopeMessage } from "./flag.js";
export { followBins, followFlags } from "./follow.js";
export { Graves } from "./graves.js";
export { mayRestoreChildren } from "./restore.js";
export { authorizeRestores, type HiddenRow, hiddenPartOf, isRestorable, permitsRestore } from "./revive.js";
export { destroysRow, softenWrites } from "./soften.js";
export { storedOperation, storedWrite } from "./stored-form.js";
