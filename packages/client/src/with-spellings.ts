import {
  type ComparedAs,
  caseRuleOf,
  type FieldDescription,
  foldId,
  isPlainObject,
  own,
  parseFilter,
  type Reading,
  type Row,
  respellId,
  type ServiceDescription,
  type SetDescription,
  type SpelledField,
  type SpelledService,
  type SpelledSet,
  type Spelling,
} from "#protocol";
import { isTemporary } from "./model/temporary-keys.js";

/** How to read each type that a service's fields are compared as. */
export type Spellings = Readonly<Partial<Record<ComparedAs, Spelling<never>>>>;

const mapValues = <T, U>(record: Readonly<Record<string, T>>, map: (value: T, name: string) => U): Record<string, U> =>
  Object.fromEntries(Object.entries(record).map(([name, value]) => [name, map(value, name)]));

/** Teaches a client to compare values as its database does. Only a generated file that has such fields imports it. */
export const withSpellings =
  (spellings: Spellings) =>
  (service: ServiceDescription): SpelledService =>
    new Speller(service, spellings).service;

class Speller {
  readonly service: SpelledService;

  constructor(
    service: ServiceDescription,
    private readonly spellings: Spellings,
  ) {
    this.service = { ...service, sets: mapValues(service.sets, (set, name) => this.#set(set, name)) };
  }

  /** A temporary key is no value of its type, and a custom type's value need not be text. Each stands for itself. */
  #read(field: FieldDescription | undefined, value: unknown): Reading | undefined {
    const spelling = own(this.spellings, field?.comparedAs);
    const isReadable = typeof value === (field?.kind === "number" ? "number" : "string") && !isTemporary(value);
    if (!field || !spelling || !isReadable) return { rank: value, spelled: value };
    const reading = spelling.read(value as never, field);
    // Only a custom type knows what its database is given for a text.
    return field.kind === "custom" ? { rank: reading?.rank ?? value, spelled: value } : reading;
  }

  /** The database would refuse such an operand. To a test for equality, it is only one that no row has. */
  #isNoValue(field: FieldDescription, value: unknown): boolean {
    return !this.#read(field, value) && (value === "" || !!own(this.spellings, field.comparedAs)?.readsAll);
  }

  #asStored(field: FieldDescription | undefined, value: unknown): unknown {
    return this.#read(field, value)?.stored ?? value;
  }

  #field(field: FieldDescription): SpelledField {
    const spelling = own(this.spellings, field.comparedAs);
    if (!spelling) return field;
    // An edit that has not been saved may hold any text.
    const rankOf = (value: unknown): unknown => this.#read(field, value)?.rank ?? value;
    const problemWith = (value: unknown, test: string): string | undefined =>
      this.#read(field, value) || (/^(eq|in)$/.test(test) && this.#isNoValue(field, value))
        ? undefined
        : `Must be ${spelling.expected}.`;
    return {
      ...field,
      spelling: { ...spelling, rankOf, problemWith, asStored: (value) => this.#asStored(field, value) },
    };
  }

  #set(set: SetDescription, name: string): SpelledSet {
    const keys = [...set.key, ...(set.references ?? []).flatMap(({ from }) => from)];
    // What a schema converts is not yet the value that is stored, and an interval's text depends on the session.
    const spelledKeys = keys.filter((key) => {
      const { comparedAs, converted } = set.fields[key] ?? {};
      return comparedAs && comparedAs !== "interval" && !converted;
    });
    const folds = Object.values(set.fields).some(caseRuleOf);
    return {
      ...set,
      fields: mapValues(set.fields, (field) => this.#field(field)),
      spellFilter: (where) => {
        parseFilter(this.service, this.service.sets[name] as SpelledSet, where);
        return this.#filter(set, where);
      },
      ...(spelledKeys.length > 0 && {
        spellKeys: (values) =>
          mapValues(values, (value, key) =>
            spelledKeys.includes(key) ? this.#asStored(set.fields[key], value) : value,
          ),
      }),
      ...(set.key.some((key) => set.fields[key]?.comparedAs) && {
        spellId: (fields, id) => respellId(set, fields, id, (text, field) => this.#asStored(field, text)),
      }),
      ...(folds && { foldId: (fields, id) => foldId(set, fields, id) }),
    };
  }

  /** The filter has been checked. */
  #filter(set: SetDescription, where: unknown): unknown {
    if (Array.isArray(where)) return where.map((each) => this.#filter(set, each));
    if (!isPlainObject(where)) return where;
    return mapValues(where, (tests, name) => {
      const [field, link] = [own(set.fields, name), own(set.associations, name)];
      if (field) return field.comparedAs ? this.#tests(field, tests) : tests;
      if (!link || !isPlainObject(tests)) return this.#filter(set, tests);
      return mapValues(tests, (inner) => this.#filter(this.service.sets[link.set] as SpelledSet, inner));
    });
  }

  #tests(field: FieldDescription, given: unknown): Row {
    const tests = isPlainObject(given) ? given : { eq: given };
    if (tests.mode === "insensitive") return tests;
    const spell = (value: unknown): unknown => this.#read(field, value)?.spelled;
    const spelled = mapValues(tests, (operand, test) => {
      if (/^(in|notIn)$/.test(test) && Array.isArray(operand))
        return operand.filter((value) => !this.#isNoValue(field, value)).map(spell);
      // A test whose operand is undefined is left out, which is right for `ne`.
      return /^(mode|isNull|contains|startsWith)$/.test(test) ? operand : spell(operand);
    });
    return this.#isNoValue(field, tests.eq) ? { in: [] } : spelled;
  }
}
