// Compositions in a save. A child is part of its parent: writing it takes the right to update the parent, is guarded by
// the parent's version, and moves that version. A trigger does the moving (`dialects/*/triggers.ts`), and a child's scope
// includes its parent's (`call/scopes.ts`).
//
// The pipeline imports this file alone, and never asks a set for its parent or its children. It calls, in this order:
//
// | Phase   | Seam                                         | Decides                                        | In            |
// | ------- | -------------------------------------------- | ---------------------------------------------- | ------------- |
// | Admit   | `authorizeCompositions`                      | Whether the caller may update the rows above   | authorize.ts  |
// | Admit   | `existingParents`                            | Which inserts must name a parent's version     | parents.ts    |
// | Compare | `findParents`                                | Which rows above are locked, and which move    | parents.ts    |
// | Compare | `staleParentOf`, `isAboutParent`             | Which conflicts are the parent's               | conflicts.ts  |
// | Compare | `onStoredParent`                             | What a merge makes of a new child              | conflicts.ts  |
// | Plan    | `cascadeDeletes`                             | Which children go with a deleted parent        | cascade.ts    |
// | Write   | `findWaysUp`, `childLinksOf`                 | Which document a written row is part of        | rows-above.ts |
// | Answer  | `checkParentsMoved`, `parentsKnownToClient`  | What the answer says of the parents that moved | moved.ts      |
// | Answer  | `expectParentsMoved`                         | The same check, as a guard of a plan           | moved.ts      |
// | After   | `readLines`, `readDocuments`                 | What a conflict or a restore brings along      | documents.ts  |
//
// fields.ts has what a composition makes of a child's fields. A rule that only walks up or down the sets uses
// `withAncestors`, `withDescendants` or `rootOf`, from `define/model.ts`.

export { authorizeCompositions } from "./authorize.js";
export { cascadeDeletes } from "./cascade.js";
export { isAboutParent, onStoredParent, staleParentOf } from "./conflicts.js";
export { type Line, type Root, readDocuments, readLines } from "./documents.js";
export { hasVersion, isChild, isInComposition, isVersion, namesParent, versionFields } from "./fields.js";
export { checkParentsMoved, expectParentsMoved, parentsKnownToClient, versionBefore } from "./moved.js";
export { existingParents, findParents, type MovedParent, type Parents } from "./parents.js";
export { type ChildLink, childLinksOf, findWaysUp, isKeyToCome } from "./rows-above.js";
