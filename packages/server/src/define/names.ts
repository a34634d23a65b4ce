import { IfmatchError, isPlainObject, quoted } from "#protocol";

export function definitionError(message: string): IfmatchError {
  return new IfmatchError("DEFINITION", message);
}

/** tRPC's proxies claim the first four; the rest would shadow what every object has. */
const ALWAYS_RESERVED: readonly string[] = [
  "then",
  "call",
  "apply",
  "toJSON",
  "prototype",
  ...Object.getOwnPropertyNames(Object.prototype),
];

/** The client's members, which sit beside its sets. */
const CLIENT_MEMBERS: readonly string[] = [
  "clearCache",
  "close",
  "conflicts",
  "enqueue",
  "flush",
  "hasChanges",
  "invoke",
  "onSettled",
  "pending",
  "rejectChanges",
  "startSync",
  "status",
  "stopSync",
  "submit",
  "subscribe",
  "sync",
];

/** A filter or an object would read these as something else. */
const RESERVED_FIELDS: readonly string[] = [
  "AND",
  "OR",
  "NOT",
  "prototype",
  ...Object.getOwnPropertyNames(Object.prototype),
];

type Named = "service" | "entity" | "set" | "association" | "action" | "query" | "operation";

export function isReserved(kind: Named | "field", name: string): boolean {
  if (name.startsWith("$")) return true;
  if (kind === "field") return RESERVED_FIELDS.includes(name);
  return ALWAYS_RESERVED.includes(name) || (kind === "set" && CLIENT_MEMBERS.includes(name));
}

/** These names become parts of routes and of generated identifiers. */
export function checkName(kind: Named, name: unknown): void {
  if (typeof name === "string" && isReserved(kind, name)) {
    throw definitionError(`${quoted(name)} is reserved and cannot name this ${kind}. Choose another name.`);
  }
  if (typeof name !== "string" || !/^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(name)) {
    throw definitionError(
      `${quoted(name)} cannot name this ${kind}. Use letters, digits and "_", and begin with a letter.`,
    );
  }
}

/** A misspelt option must fail: ignoring `excluded: true` would publish the field. */
export function checkOptions(subject: string, given: unknown, known: readonly string[]): void {
  if (!isPlainObject(given)) throw definitionError(`${subject} must be an object with some of: ${known.join(", ")}.`);
  const unknown = Object.keys(given).find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw definitionError(`${subject} has no option ${quoted(unknown)}. Use: ${known.join(", ")}.`);
}

/** Follows the refusal of a name that a request used. */
export const OUT_OF_DATE = " If the client is generated, generate it again.";
