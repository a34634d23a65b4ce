import type { ZodType } from "zod/v4";
import { isPlainObject, type Row, sameValue } from "#protocol";
import { converts, type Judges, judgesFitting, judgesOfItem, judgesOfKey } from "../../define/schema-parts.js";
import type { Conversion, ValuePart } from "../changeset/change.js";
import { convertsItemsAgain, keyOf, type Trial, trialOfKey, UNPROVEN } from "./converted-again.js";
import { pairItems } from "./pair-items.js";

type Path = ValuePart["path"];
type Refuse = (path: Path, message: string) => void;

const REMEDY = "Declare it in the schema, or use z.looseObject.";
const NOT_WRITABLE = `The field's schema does not know this key, so it cannot be changed. ${REMEDY}`;
const IN_DOUBT = `This stored key would be lost, as the field's schema does not know it. Send it back with its item, or remove the item in a save of its own. ${REMEDY}`;
const LOST_IN_TRANSFORM = `A stored key would be lost, as the field's schema does not know it. ${REMEDY}`;

/** One part of a value: as it was sent, as the schema gave it, and as the row has it. */
interface Part {
  readonly path: Path;
  readonly sent: unknown;
  readonly output: unknown;
  readonly stored: unknown;
  /** False below an item of a list that may be a new one, in the stored one's place. */
  readonly isSure: boolean;
}

const below = ({ path, sent, output, stored, isSure }: Part, key: string): Part => ({
  path: [...path, key],
  sent: keyOf(sent, key),
  output: keyOf(output, key),
  stored: keyOf(stored, key),
  isSure,
});

/** An object with the keys of both, each as `value` gives it. */
function byKey(output: Row, stored: Row, value: (key: string) => unknown): Row {
  const entries = [...new Set([...Object.keys(output), ...Object.keys(stored)])].map((key) => [key, value(key)]);
  return Object.fromEntries(entries.filter(([, each]) => each !== undefined));
}

/** The schema's output, with every stored part that the user has left alone. */
export function keepStored(
  judges: Judges,
  { sent, output, isAsync }: Conversion,
  stored: unknown,
  refuse: Refuse,
): unknown {
  function keep(judges: Judges, part: Part): unknown {
    const { path, sent, output, stored } = part;
    if (stored === undefined) return output;
    if (sameValue(sent, stored)) return stored;
    if (judges.some(converts)) return keepConverted(part, isAsync ? undefined : trialOn(judges, stored));
    if (isPlainObject(output) && isPlainObject(stored)) {
      const [fitting, chosen] = [judgesFitting(judges, [sent, stored]), judgesFitting(judges, [sent])];
      return byKey(output, stored, (key) => {
        if (judgesOfKey(fitting, key).length === 0) return keepUnknown(below(part, key));
        const [judges, member] = [judgesOfKey(chosen, key), below(part, key)];
        if (Object.hasOwn(output, key)) return keep(judges, member);
        // A union's first match may drop a key that a later one knows. The key of an option that the value has left goes.
        const isStillMeant = chosen.length > 1 && judges.length > 0 && member.sent !== undefined;
        return isStillMeant ? keepUnknown(member) : undefined;
      });
    }
    if (!Array.isArray(sent) || !Array.isArray(output) || !Array.isArray(stored) || sent.length !== output.length)
      return output;
    const isTuple = judges.some(({ _zod }) => _zod.def.type === "tuple");
    const pairs = isTuple ? sent.map((_, at) => ({ earlier: stored[at], isSure: true })) : pairItems(sent, stored);
    return pairs.map(({ earlier, isSure }, at) => {
      const item = { path: [...path, at], sent: sent[at], output: output[at], stored: earlier };
      return keep(judgesOfItem(judges, at), { ...item, isSure: isSure && part.isSure });
    });
  }

  /** A client cannot write such a key, and so cannot remove it either. */
  function keepUnknown({ path, sent, output, stored, isSure }: Part): unknown {
    if (stored === undefined || output !== undefined) return output;
    if (sent === undefined ? !isSure : !sameValue(sent, stored))
      refuse(path, sent === undefined ? IN_DOUBT : NOT_WRITABLE);
    return stored;
  }

  /** A transform may derive any key from any other. So a part is kept only if the edit has made no difference to it. */
  function keepConverted(part: Part, trial: Trial | undefined): unknown {
    const { path, sent, output, stored } = part;
    const isUntouched = sameValue(sent, stored);
    if (output === undefined && (trial ? trial.once === undefined : isUntouched)) return keepUnknown(part);
    if (isPlainObject(output) && isPlainObject(stored))
      return byKey(output, stored, (key) => keepConverted(below(part, key), trial && trialOfKey(trial, key)));
    if (output === undefined) return output;
    // With no trial, only a key that was sent back shows that the schema drops it.
    const losesKeys = trial ? hasKeyBeyond(stored, trial.once) : hasKeyBeyond(stored, output, keysIn(sent));
    const wouldChange = losesKeys || (trial && !sameValue(trial.once, trial.twice));
    if (isUntouched && wouldChange && (!trial || sameValue(output, trial.once))) return stored;
    if (trial && convertsItemsAgain(sent, stored, output, trial)) refuse(path, UNPROVEN);
    if (losesKeys && Array.isArray(output) && output.length > 0) refuse(path, LOST_IN_TRANSFORM);
    return output;
  }

  return keep(judges, { path: [], sent, output, stored, isSure: true });
}

/** Undefined if the schema does not take the stored value. A single value needs none: it was either edited or not. */
function trialOn(judges: Judges, stored: unknown): Trial | undefined {
  if (!isPlainObject(stored) && !Array.isArray(stored)) return undefined;
  const parse = (value: unknown): unknown =>
    judges.map((judge) => (judge as unknown as ZodType).safeParse(value)).find(({ success }) => success)?.data;
  try {
    const twice = parse(parse(stored));
    // Last, so that a key which is stamped with the time cannot equal the output's and yet differ from `twice`.
    const once = parse(stored);
    return once === undefined ? undefined : { once, twice };
  } catch {
    return undefined;
  }
}

/** At any depth. */
function keysIn(value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap(keysIn);
  return isPlainObject(value) ? Object.entries(value).flatMap(([key, part]) => [key, ...keysIn(part)]) : [];
}

/** Whether the items of `stored` have one of these keys that none of the other's has. */
function hasKeyBeyond(stored: unknown, other: unknown, among: readonly string[] = keysIn(stored)): boolean {
  const [had, kept] = [new Set(keysIn(stored)), new Set(keysIn(other))];
  return among.some((key) => had.has(key) && !kept.has(key));
}
