import { ensure, isPlainObject, own, type Row, type RowId, sameValue, valueId } from "#protocol";
import type { Trial, ValuePart } from "../changeset/change.js";

export const UNPROVEN: string =
  "The earlier value cannot be put back, because the field's schema would change it and cannot be reversed. Enter it again.";

export const partAt = (value: unknown, path: ValuePart["path"]): unknown =>
  path.reduce((whole: unknown, step) => (whole as Row | null | undefined)?.[step], value);

export const keyOf = (value: unknown, key: string): unknown => (isPlainObject(value) ? own(value, key) : undefined);

export const trialOfKey = ({ once, twice }: Trial, key: string): Trial => ({
  once: keyOf(once, key),
  twice: keyOf(twice, key),
});

type Columns = Map<string, Set<RowId>>;

/** The single values in a list, by the keys that lead to them. Places count for nothing, as a transform may sort. */
function columnsOf(value: unknown, name: string = "", columns: Columns = new Map()): Columns {
  if (Array.isArray(value)) for (const item of value) columnsOf(item, name, columns);
  else if (isPlainObject(value))
    for (const [key, part] of Object.entries(value)) columnsOf(part, `${name}.${key}`, columns);
  else if (value !== undefined) ensure(columns, name, () => new Set()).add(valueId(value));
  return columns;
}

/** Whether a transform of a whole list has replaced stored values by ones that it would change yet again. */
export function convertsItemsAgain(sent: unknown, stored: unknown, output: unknown, trial: Trial): boolean {
  if (!Array.isArray(sent)) return false;
  const [before, after] = [columnsOf(stored), columnsOf(output)];
  const [once, twice] = [columnsOf(trial.once), columnsOf(trial.twice)];
  return [...columnsOf(sent)].some(([name, values]) => {
    const isIn = (columns: Columns, id: RowId): boolean => !!columns.get(name)?.has(id);
    const losesOne = [...values].some((id) => isIn(before, id) && !isIn(after, id));
    return losesOne && [...(once.get(name) ?? [])].some((id) => isIn(after, id) && !isIn(twice, id));
  });
}

/** The same single values, each with its keys in one text. `path` leads to `value` itself. */
export function singleValuesOf(value: unknown, path: ValuePart["path"] = []): Set<string> {
  const name = path.map((step) => (typeof step === "string" ? `.${step}` : "")).join("");
  const columns = columnsOf(value, name);
  if (columns.size === 0) columns.set(name, new Set([valueId(value)]));
  return new Set([...columns].flatMap(([keys, ids]) => [...ids].map((id) => `${keys} ${typeof id} ${id}`)));
}

export const overlap = (some: ReadonlySet<string>, others: ReadonlySet<string>): boolean =>
  [...some].some((each) => others.has(each));

/**
 * What was sent, with the schema's output in the place of each part that came from `stored`. Where the schema cannot be
 * tried on the stored value, it is tried on this: a part that it derives or tidies comes out as before, and one that it
 * converts does not.
 */
export function fedBack(sent: unknown, output: unknown, stored: unknown): unknown {
  if (isPlainObject(sent))
    return Object.fromEntries(
      Object.entries(sent).map(([key, part]) => [key, fedBack(part, keyOf(output, key), keyOf(stored, key))]),
    );
  const isStored = Array.isArray(sent)
    ? overlap(singleValuesOf(sent), singleValuesOf(stored))
    : sameValue(sent, stored);
  return isStored && output !== undefined ? output : sent;
}

/** Whether the output has what the trial gave, and another conversion would change that yet again. */
export const drifts = (output: unknown, { once, twice }: Trial): boolean =>
  sameValue(output, once) && !sameValue(once, twice);

/** An entity, a percent code or a backslash. A stored word with none may be older than the schema, and is for it to escape. */
const ESCAPE = /&#?\w{1,32};|%[\da-f]{2}|\\/i;

/** An escaped word that an edited text has from the stored one, and that the schema has changed. */
export function changedWord(sent: string, stored: string, output: string): string | undefined {
  const [words, outputs] = [sent.split(/\s+/), output.split(/\s+/)];
  const [before, after] = [new Set(stored.split(/\s+/)), new Set(outputs)];
  const isChanged = (word: string, at: number): boolean =>
    words.length === outputs.length ? outputs[at] !== word : !after.has(word);
  return words.find((word, at) => before.has(word) && isChanged(word, at) && ESCAPE.test(word));
}
