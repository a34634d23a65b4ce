import {
  type Access,
  type AccessLevel,
  ensure,
  isPlainObject,
  own,
  quoted,
  type ServiceDescription,
  type SetDescription,
} from "#protocol";
import type { ServiceModel, SetModel } from "../define/model.js";
import { definitionError } from "../define/names.js";

/**
 * The fields that one caller has. A restricted field to which it has no access is hidden: whatever the caller names is
 * checked against `description`, and whatever it is sent passes through a `Projection`.
 */
export class Sight {
  /** The service as it is to this caller, in which a hidden field does not exist. */
  readonly description: ServiceDescription;
  /** Differs between two callers if their access does. Empty if the service has no restricted field. */
  readonly mark: string;

  constructor(
    readonly model: ServiceModel,
    /** Undefined if the service has no restricted field. */
    readonly access: Access | undefined,
  ) {
    this.mark = access ? JSON.stringify(access) : "";
    const sets = [...model.sets].map(([name, set]) => [name, this.#withoutHidden(set)]);
    this.description = { ...model.description, sets: Object.fromEntries(sets) };
  }

  #withoutHidden(set: SetModel): SetDescription {
    const { description, roles } = set;
    if (!roles.optional.some((field) => this.hides(set, field))) return description;
    const shown = Object.entries(description.fields).filter(([field]) => !this.hides(set, field));
    return { ...description, fields: Object.fromEntries(shown) };
  }

  describe(set: SetModel): SetDescription {
    return this.description.sets[set.name] as SetDescription;
  }

  /** A field that is not restricted is open, as far as its own attributes let it be. */
  levelOf(set: SetModel, field: string): AccessLevel {
    if (!own(set.description.fields, field)?.restricted) return "write";
    return own(own(this.access, set.name), field) ?? "none";
  }

  hides(set: SetModel, field: string): boolean {
    return this.levelOf(set, field) === "none";
  }
}

const restrictedFields = ({ roles, description }: SetModel): string[] =>
  roles.optional.filter((field) => description.fields[field]?.restricted);

/** Gives a service's callers their sights. Those with the same access share one. */
export class Sights {
  /** That of a caller with no access to any restricted field. */
  readonly least: Sight;
  readonly #guarded: readonly SetModel[];
  readonly #byAccess = new Map<string, Sight>();

  constructor(private readonly model: ServiceModel) {
    this.#guarded = [...model.sets.values()].filter((set) => restrictedFields(set).length > 0);
    const nothing = Object.fromEntries(this.#guarded.map((set) => [set.name, readLevels(set, {})]));
    this.least = new Sight(model, this.#guarded.length > 0 ? nothing : undefined);
  }

  /** Asks each set's `access` rule. */
  async of(ctx: unknown): Promise<Sight> {
    const access: Record<string, Access[string]> = {};
    for (const set of this.#guarded) access[set.name] = readLevels(set, (await set.rules.access?.({ ctx })) ?? {});
    if (this.#byAccess.size >= MAX_SIGHTS) this.#byAccess.clear();
    return ensure(this.#byAccess, JSON.stringify(access), () => new Sight(this.model, access));
  }
}

/** An application has a few roles. This bounds the memory of one that has more. */
const MAX_SIGHTS = 1000;

/** A level for each restricted field. A rule that is wrong must fail aloud, and grant nothing. */
function readLevels(set: SetModel, answer: unknown): Access[string] {
  const fields = restrictedFields(set);
  const subject = `The access rule of ${set.name}`;
  if (!isPlainObject(answer))
    throw definitionError(`${subject} must give an object, such as { ${fields[0]}: "read" }.`);
  const unknown = Object.keys(answer).find((name) => !fields.includes(name));
  if (unknown !== undefined)
    throw definitionError(`${subject} names ${quoted(unknown)}, which is not restricted. Mark it "restricted: true".`);

  const levelOf = (field: string): AccessLevel => {
    const level = answer[field] ?? "none";
    if (level === "none" || level === "read" || level === "write") return level;
    throw definitionError(`${subject} must give "write", "read" or "none" for ${field}.`);
  };
  return Object.fromEntries(fields.map((field) => [field, levelOf(field)]));
}
