import { type Link, own, type ServiceDescription, type SetDescription } from "./description.js";
import { badRequest, pastLimit } from "./errors.js";
import { fieldOf, isComposite } from "./filter.js";
import { isPlainObject } from "./values.js";

export interface Sort {
  readonly field: string;
  readonly descending: boolean;
  /** The to-one associations that lead to the row which has `field`. Absent for a field of the row itself. */
  readonly via?: readonly Link[] | undefined;
}

export interface OrderLimits {
  readonly maxOrderAssociations: number;
}

/** A total order: the fields asked for, then whatever of the key they leave out. Without `service`, it knows no associations. */
export function parseOrder(
  root: SetDescription,
  orderBy: unknown,
  service?: Pick<ServiceDescription, "sets">,
  limits?: OrderLimits,
): Sort[] {
  /** The paths of the associations that it follows. */
  const followed = new Set<string>();
  /** By their paths, such as "customer.lastName". */
  const sorts = new Map<string, Sort>();

  const read = (set: SetDescription, part: unknown, path: string, via: readonly Link[]): void => {
    if (!isPlainObject(part)) throw badRequest('orderBy takes an object, such as { openedAt: "desc" }, or an array.');
    for (const [name, direction] of Object.entries(part)) {
      if (direction === undefined) continue;
      const link = own(set.associations, name);
      const other = link && service?.sets[link.set];
      if (link && other) {
        if (link.many) throw badRequest(`${set.entity}.${name} leads to many rows, and so cannot be sorted by.`);
        if (!isPlainObject(direction))
          throw badRequest(`Sort by a field of ${name}, as in { ${name}: { ${other.key[0]}: "asc" } }.`);
        followed.add(path + name);
        if (limits && followed.size > limits.maxOrderAssociations)
          throw pastLimit("The number of associations in orderBy", "maxOrderAssociations", limits.maxOrderAssociations);
        read(other, direction, `${path}${name}.`, [...via, link]);
        continue;
      }
      const field = fieldOf(set, name);
      if (field.lazy) throw badRequest(`${set.entity}.${name} is lazy, and so cannot be sorted by.`);
      if (isComposite(field) || field.order === "none") throw badRequest(`${set.entity}.${name} cannot be sorted by.`);
      if (direction !== "asc" && direction !== "desc") throw badRequest(`Sort ${name} by "asc" or "desc".`);
      const sort = { field: name, descending: direction === "desc", ...(via.length > 0 && { via }) };
      if (!sorts.has(path + name)) sorts.set(path + name, sort);
    }
  };

  for (const part of Array.isArray(orderBy) ? orderBy : [orderBy ?? {}]) read(root, part, "", []);
  for (const field of root.key) if (!sorts.has(field)) sorts.set(field, { field, descending: false });
  return [...sorts.values()];
}
