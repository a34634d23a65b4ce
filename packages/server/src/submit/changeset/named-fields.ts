import type { Call } from "../../call/call.js";
import type { Projection } from "../../call/projection.js";
import type { Change } from "./change.js";

/** A change names the lazy fields that it sets. Its conflict has their stored values, or nobody could merge them. */
export const projectionFor = ({ projection }: Call, { set, values }: Change): Projection =>
  set.roles.optional.length > 0 ? projection.with(new Map([[set, Object.keys(values)]])) : projection;
