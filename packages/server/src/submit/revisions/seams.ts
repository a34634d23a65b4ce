import { FIRST_REVISION, isPlainObject, type Row } from "#protocol";
import type { ServiceModel } from "../../define/model.js";
import { latestOf } from "../../define/revisions.js";

// An edit outlives the schema that it was made for. The parser asks this folder about it, so a receipt is found first.
//
// | The edit                                       | Is                                         |
// | ---------------------------------------------- | ------------------------------------------ |
// | is of a newer revision                         | left to wait: its id is not spent          |
// | is of an older one, with `upgrade` at each step | rewritten, and then parsed like any other |
// | is of an older one, without                    | refused as `OUTDATED`                      |
// | has a value that was entered as another type   | refused as `OUTDATED`                      |

export { type ChangedTypes, changedTypes, refuseChangedTypes } from "./changed-types.js";
export { upgradeRequest } from "./upgrade-request.js";

/** Every part of this packed request is of the service's own revision. */
export function isCurrent({ revisions }: ServiceModel, { revision = FIRST_REVISION, shapes }: Row): boolean {
  const isMixed = Array.isArray(shapes) && shapes.some((shape) => isPlainObject(shape) && shape.revisions);
  return revision === latestOf(revisions) && !isMixed;
}
