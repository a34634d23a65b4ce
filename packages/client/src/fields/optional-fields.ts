import type { Link } from "../link/link.js";
import { AccessKeeper } from "./access-keeper.js";
import { alignBases } from "./align-bases.js";
import { toHold, withoutOptionalFields } from "./held-rows.js";

// A row may lack a restricted or a lazy field. This folder decides when it has one:
//
// | The field                  | Is in the cache while                                                   |
// | -------------------------- | ----------------------------------------------------------------------- |
// | restricted                 | the server's latest word is that this user may read it                  |
// | lazy                       | the row has the version that brought it, or that this client then saved |
//
// An edited row shows its base and not the cache, so `align-bases.ts` makes the bases follow.

/** What a generated file names if its service has restricted or lazy fields. */
export function optionalFields(link: Link): void {
  const { state } = link;
  const { cache } = state;
  const keeper = new AccessKeeper(link);
  cache.fields = {
    toHold: (source, set, row, cached) => toHold(cache.access, source, set, row, cached),
    onAccess: () => keeper.onRecord(),
  };
  keeper.onRecord();
  link.onAccess = (request, access) => keeper.hear(request, access);
  state.noticeToKeep = (notice) => withoutOptionalFields(state.sets, notice);
  // It is the first observer, so the others never see a base that is out of line.
  state.observers.add(alignBases(state));
}
