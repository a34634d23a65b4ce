import { ensure, isPlainObject, own, type RowId, valueId } from "#protocol";

export const UNPROVEN: string =
  "The earlier value cannot be put back, because the field's schema would change it and cannot be reversed. Enter it again.";

/** What the schema makes of a stored part, and then of that. */
export interface Trial {
  readonly once: unknown;
  readonly twice: unknown;
}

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
