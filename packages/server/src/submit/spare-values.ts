import { randomUUID } from "node:crypto";
import type { Row } from "#protocol";
import type { Field } from "../define/entity.js";
import type { Step } from "./steps.js";

/**
 * Rows that swap unique values each stand in the other's way. This gives values that one of them can hold for a
 * moment, inside the transaction, to let go of its own. Undefined when none of `fields` can take a stand-in.
 */
export function spareValues({ set, values }: Step, fields: readonly string[], n: number): Row | undefined {
  for (const name of fields.filter((field) => field in values)) {
    const field = set.entity.fields.get(name) as Field;
    const isForeign = set.entity.foreignKeys.some(({ from }) => from.includes(name));
    const value = field.stored.nullable ? null : isForeign ? undefined : spare(field, n);
    if (value !== undefined) return { [name]: value };
  }
  return undefined;
}

function spare({ stored, column }: Field, n: number): unknown {
  const bound = (is: "lte" | "maxLength"): number | undefined => {
    const check = stored.checks?.find((each) => each.is === is);
    return check && "value" in check ? Number(check.value) : undefined;
  };
  switch (stored.kind) {
    case "number":
      return (bound("lte") ?? 2 ** 24) - n;
    case "bigint":
      return 2n ** 62n - BigInt(n);
    case "date":
      return new Date(Date.UTC(9999, 0, 1 - n));
    case "string":
      if (stored.order === "decimal") return String(-1 - n);
      return column.enumValues?.length ? undefined : randomUUID().slice(-(bound("maxLength") ?? 36));
    default:
      return undefined;
  }
}
