import { badRequest, type ChangeShape, decodeValue, type Encoded, own, type Row } from "#protocol";
import { readArray } from "../../call/input.js";
import { type ServiceModel, type SetModel, setNamed } from "../../define/model.js";

/** A packed change, cut into its parts. Its values are still encoded, and have not been checked. */
export interface Cells {
  readonly set: SetModel;
  readonly shape: ChangeShape;
  readonly number: number;
  readonly key: readonly Encoded[];
  readonly values: readonly Encoded[];
  readonly original: readonly Encoded[];
  /** One cell, or none. */
  readonly actions: readonly Encoded[];
}

/** Throws if the message is malformed. It is only to be amended here: `parsePacked` is its judge. */
export function cellsOf(model: ServiceModel, message: Row): Cells[] {
  const shapes = readArray('"shapes"', message.shapes) as ChangeShape[];
  return readArray('"changes"', message.changes).map((row) => {
    const cells = [...readArray("A packed change", row)] as Encoded[];
    const number = cells.shift() as number;
    const shape = shapes[number] as ChangeShape;
    const set = setNamed(model, shape.set);
    const take = (fields: readonly string[]): Encoded[] => {
      if (fields.length > cells.length || !fields.every((field) => own(set.description.fields, field)))
        throw badRequest("A change does not fit its shape.");
      return cells.splice(0, fields.length);
    };
    const [key, values, original] = [take(shape.key), take(shape.values), take(shape.original)];
    return { set, shape, number, key, values, original, actions: cells };
  });
}

export const writesNothing = ({ shape: { op }, values, actions }: Cells): boolean =>
  op === "check" || (op === "update" && values.length + actions.length === 0);

export const joinCells = ({ number, key, values, original, actions }: Cells): Encoded[] => [
  number,
  ...key,
  ...values,
  ...original,
  ...actions,
];

export function rowOf(fields: readonly string[], cells: readonly Encoded[]): Record<string, unknown> {
  return Object.fromEntries(fields.map((field, at) => [field, decodeValue(cells[at])]));
}
