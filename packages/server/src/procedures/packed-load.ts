import { decodeValue, type LoadReply, type Row, writeMessage } from "#protocol";
import type { Call } from "../call/call.js";
import { setNamed } from "../define/model.js";
import { flatten } from "../load/include.js";
import { load } from "../load/load.js";

export async function packedLoad(call: Call, message: Row): Promise<string> {
  const { model } = call.runtime;
  const set = setNamed(model, message.set);
  const named = message.query === undefined ? undefined : { name: message.query, input: decodeValue(message.input) };
  const { rows, includes, counts, projections, next, total, shortBy } = await load(
    call,
    set,
    decodeValue(message.options),
    named,
  );
  const [main, included] = [projections.own.packer(), projections.included.packer()];
  for (const row of rows) main.add(set.name, row);
  for (const include of flatten(includes)) for (const row of include.rows) included.add(include.set.name, row);
  return writeMessage({
    user: call.user,
    rows: main.packed,
    included: included.packed,
    next,
    total,
    shortBy,
    counts: counts.length > 0 ? Object.fromEntries(counts.map(({ name, numbers }) => [name, numbers])) : undefined,
  } satisfies LoadReply);
}
