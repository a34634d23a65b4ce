import {
  type AssociationDescription,
  hopsOf,
  type LoadOptions,
  own,
  parseFilter,
  parseOrder,
  type Row,
  type ServiceDescription,
  setsReadBy,
} from "#protocol";
import type { SetModel } from "../model/sets.js";

type Options = LoadOptions<Row, string>;

/** The associations along a path such as `"comments.author"`, as far as it names any. */
export function associationsAlong(service: ServiceDescription, set: string, path: string): AssociationDescription[] {
  const [name, ...rest] = path.split(".");
  const first = own(service.sets[set]?.associations, name);
  return first ? [first, ...associationsAlong(service, first.set, rest.join("."))] : [];
}

/** The sets that a load reads: its own, and those of its includes, counts, filter and order, with their link sets. */
export function setsBehind(service: ServiceDescription, set: SetModel, options: Options): string[] {
  const { where, orderBy, include = [], counts = [] } = options;
  try {
    const followed = [...include, ...counts].flatMap((path) => associationsAlong(service, set.name, path));
    const sortedBy = parseOrder(set.description, orderBy, service).flatMap(({ via = [] }) => via);
    const links = [...followed.flatMap(hopsOf), ...sortedBy];
    return [set.name, ...links.map((link) => link.set), ...setsReadBy(parseFilter(service, set.description, where))];
  } catch {
    // The load itself will say what is wrong with its options.
    return [set.name];
  }
}
