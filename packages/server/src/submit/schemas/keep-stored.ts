import type { ZodType } from "zod/v4";
import { isPlainObject, quoted, type Row, sameValue } from "#protocol";
import {
  converts,
  type Judges,
  judgesFitting,
  judgesOfItem,
  judgesOfKey,
  judgesWithin,
  keyConverters,
} from "../../define/schema-parts.js";
import type { Conversion, Trial, ValuePart } from "../changeset/change.js";
import {
  changedWord,
  convertsItemsAgain,
  drifts,
  fedBack,
  keyOf,
  partAt,
  trialOfKey,
  UNPROVEN,
} from "./converted-again.js";
import { pairItems } from "./pair-items.js";

type Path = ValuePart["path"];
type Refuse = (path: Path, message: string) => void;

const REMEDY = "Declare it in the schema, or use z.looseObject.";
const NOT_WRITABLE = `The field's schema does not know this key, so it cannot be changed. ${REMEDY}`;
const IN_DOUBT = `This stored key would be lost, as the field's schema does not know it. Send it back with its item, or remove the item in a save of its own. ${REMEDY}`;
const LOST_IN_TRANSFORM = `A stored key would be lost, as the field's schema does not know it. ${REMEDY}`;
const KEY_CONVERTED =
  "The field's schema would convert this stored key again. Enter it again, as it was first entered.";
const DERIVED =
  "The field's schema would derive this from a stored part that it has converted again. Enter that part again, as it was first entered.";
const wordConverted = (word: string): string =>
  `The field's schema would convert ${quoted(word)} again, which is in the stored text. Enter it again, as it was first entered.`;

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
  { sent, output, trial: ahead }: Pick<Conversion, "sent" | "output" | "trial">,
  stored: unknown,
  refuse: Refuse,
): unknown {
  function keep(judges: Judges, part: Part): unknown {
    const { path, sent, output, stored } = part;
    if (stored === undefined) return output;
    if (sameValue(sent, stored)) return stored;
    if (judges.some(converts)) {
      // A single value needs no trial: it was either edited or not.
      if (!isPlainObject(stored) && !Array.isArray(stored)) return output;
      const trial = ahead ? undefined : trialOn(judges, stored);
      if (trial) return checkDerived(judges, part, keepConverted(part, trial), refuse);
      refuseLostKeys(judges, part, refuse);
      return keepUntried(part, trialOnSent(judges, part, ahead));
    }
    if (isPlainObject(output) && isPlainObject(stored)) {
      const [fitting, chosen] = [judgesFitting(judges, [sent, stored]), judgesFitting(judges, [sent])];
      const converters = keyConverters(chosen);
      const tidiesKey = (key: string): boolean => {
        const trial = ahead ? undefined : trialOn(converters, key);
        return !!trial && trial.once === trial.twice;
      };
      return byKey(output, stored, (key) => {
        if (judgesOfKey(fitting, key).length === 0) return keepUnknown(below(part, key));
        const [judges, member] = [judgesOfKey(chosen, key), below(part, key)];
        if (Object.hasOwn(output, key)) return keep(judges, member);
        if (member.sent !== undefined && converters.length > 0 && !tidiesKey(key)) refuse(member.path, KEY_CONVERTED);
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
  function keepConverted(part: Part, trial: Trial): unknown {
    const { path, sent, output, stored } = part;
    if (output === undefined) return trial.once === undefined ? keepUnknown(part) : output;
    if (isPlainObject(output) && isPlainObject(stored))
      return byKey(output, stored, (key) => keepConverted(below(part, key), trialOfKey(trial, key)));
    const losesKeys = hasKeyBeyond(stored, trial.once);
    const wouldChange = losesKeys || !sameValue(trial.once, trial.twice);
    if (sameValue(sent, stored) && wouldChange && sameValue(output, trial.once)) return stored;
    if (convertsItemsAgain(sent, stored, output, trial)) refuse(path, UNPROVEN);
    if (losesKeys && Array.isArray(output) && output.length > 0) refuse(path, LOST_IN_TRANSFORM);
    return output;
  }

  /** The same with a trial on what was sent. That shows a stored part to be converted, but not what it should be. */
  function keepUntried(part: Part, trial: Trial): unknown {
    const { path, sent, output, stored } = part;
    const isUntouched = sameValue(sent, stored);
    if (output === undefined) return isUntouched ? stored : output;
    if (isPlainObject(output) && isPlainObject(stored))
      return byKey(output, stored, (key) => keepUntried(below(part, key), trialOfKey(trial, key)));
    const losesKeys = hasKeyBeyond(stored, output, keysIn(sent));
    if (isUntouched && (losesKeys || sameValue(output, stored))) return stored;
    if (isUntouched ? drifts(output, trial) : convertsItemsAgain(sent, stored, output, trial)) refuse(path, UNPROVEN);
    if (losesKeys && Array.isArray(output) && output.length > 0) refuse(path, LOST_IN_TRANSFORM);
    return output;
  }

  return keep(judges, { path: [], sent, output, stored, isSure: true });
}

/** A transform has converted the parts that were `kept` all the same. Refuses what it has made from them. */
function checkDerived(judges: Judges, part: Part, kept: unknown, refuse: Refuse): unknown {
  if (sameValue(kept, part.output)) return kept;
  const visit = (part: Part, kept: unknown, trial: Trial): void => {
    if (isPlainObject(kept))
      for (const key of Object.keys(kept)) visit(below(part, key), kept[key], trialOfKey(trial, key));
    else if (sameValue(kept, part.output) && drifts(kept, trial)) refuse(part.path, DERIVED);
  };
  const trial = trialOnSent(judges, { ...part, stored: kept }, undefined);
  if (trial.twice !== undefined) visit(part, kept, trial);
  return kept;
}

/**
 * Refuses the stored keys that were left out, and that the schemas around a transform do not know. They cannot be kept:
 * with no trial on the stored value, they look like keys that the transform once derived, and no longer does.
 */
function refuseLostKeys(judges: Judges, { path, sent, output, stored }: Part, refuse: Refuse): void {
  const within = judges.flatMap(judgesWithin);
  // Where a transform gives the value another shape, those schemas say nothing of the stored one.
  if (within.length === 0 || hasKeyBeyond(sent, [stored, output])) return;
  const whole = keepStored(within, { sent, output: sent, trial: undefined }, stored, () => {});
  const visit = (whole: unknown, sent: unknown, output: unknown, path: Path): void => {
    if (Array.isArray(whole) && Array.isArray(output) && !sameValue(whole, sent)) {
      if (hasKeyBeyond(whole, [sent, output])) refuse(path, LOST_IN_TRANSFORM);
    } else if (isPlainObject(whole) && isPlainObject(output))
      for (const [key, part] of Object.entries(whole)) {
        if (Object.hasOwn(output, key)) visit(part, keyOf(sent, key), output[key], [...path, key]);
        else if (keyOf(sent, key) === undefined) refuse([...path, key], LOST_IN_TRANSFORM);
      }
  };
  visit(whole, sent, output, path);
}

/** A text that merges is edited in parts, and has the stored words that the user has left alone. */
export function refuseStoredWords(judges: Judges, conversion: Conversion, stored: unknown, refuse: Refuse): void {
  const { sent, output } = conversion;
  if (typeof sent !== "string" || typeof stored !== "string" || typeof output !== "string" || sent === stored) return;
  const word = changedWord(sent, stored, output);
  if (word === undefined) return;
  const { once, twice } = conversion.trial ?? { once: output, twice: parseNow(judges, output) };
  if (once !== twice) refuse([], wordConverted(word));
}

/** Undefined if the input is refused. The application's code may also throw on an input that no user gave. */
function parseNow(judges: Judges, input: unknown): unknown {
  try {
    return judges.map((judge) => (judge as unknown as ZodType).safeParse(input)).find(({ success }) => success)?.data;
  } catch {
    return undefined;
  }
}

/** Undefined if the schema does not take the stored value. */
function trialOn(judges: Judges, stored: unknown): Trial | undefined {
  const twice = parseNow(judges, parseNow(judges, stored));
  // Last, so that a key which is stamped with the time cannot equal the output's and yet differ from `twice`.
  const once = parseNow(judges, stored);
  return once === undefined ? undefined : { once, twice };
}

function trialOnSent(judges: Judges, { path, sent, output, stored }: Part, ahead: Trial | undefined): Trial {
  if (ahead) return { once: partAt(ahead.once, path), twice: partAt(ahead.twice, path) };
  const twice = parseNow(judges, fedBack(sent, output, stored));
  return { once: parseNow(judges, sent), twice };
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
