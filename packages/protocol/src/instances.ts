import { IfmatchError } from "./errors.js";

/** Turns a Map, a Set or an instance of a class into text, and back. It is superjson, with what the application has registered. */
export interface InstanceCodec {
  /** Writes a value as text that also says what its types were. */
  stringify(value: unknown): string;
  /** Makes the value again from the text of `stringify`. */
  parse(text: string): unknown;
}

// Only a service with custom types, or with schemas that may hold instances, needs a codec. The clients of the others
// do without, which spares a browser superjson.
let codec: InstanceCodec | undefined;

export function carryInstancesWith(given: InstanceCodec): void {
  codec = given;
}

/** An instance that was stored by a client with a codec, and read by one without. It is written back as it came. */
class UnreadInstance {
  constructor(readonly text: string) {}
}

export function instanceToText(value: unknown): string {
  if (value instanceof UnreadInstance) return value.text;
  if (codec) return codec.stringify(value);
  const name = (value as object).constructor?.name ?? typeof value;
  throw new IfmatchError("USAGE", `Nothing in this service takes a ${name}. Pass plain data, a Date or a Uint8Array.`);
}

export const instanceFromText = (text: string): unknown => (codec ? codec.parse(text) : new UnreadInstance(text));
