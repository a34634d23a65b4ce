import { addDecimals, type Decimal, formatDecimal, parseDecimal, withoutTrailingZeros } from "#protocol";
import { typeOf } from "../../drizzle/columns.js";
import { findCause } from "../../store/driver.js";
import type { ColumnPlan } from "../../store/table-plan.js";
import { amountOf, type Cell, cannotAdd, type Total } from "../../store/totals.js";

// SQLite has no decimals. It keeps 0.1 as a float, adds floats with rounding, and fails on an integer sum past 64 bits.
// So each value becomes a whole number of units, which SQLite adds exactly. A value that is no such number is a misfit.
// The misfits are listed, and JavaScript replaces their units with the values that a load would show.
//
// | The column holds | A unit is | A misfit                                                     |
// | ---------------- | --------- | ------------------------------------------------------------ |
// | Decimals         | 0.0001    | Has more than four places, or is beyond 56 billion           |
// | Bigints          | 1         | Is beyond 64 bits. Units are added in two halves of 32 bits. |

interface Units {
  /** The number of decimal places of one unit. */
  readonly scale: number;
  /** SQL for a row's units. It is an integer for any value but null. */
  readonly ofRow: string;
  readonly isMisfit: string;
  /** SQL for a group's sums, each of which stands for so many units. */
  readonly sums: readonly { readonly cell: string; readonly weight: bigint }[];
}

/** Within ±2^49 units, no two decimals of four places are the same float. */
const MOST_UNITS = 2 ** 49;
/** From 2^52 on, a float has no fraction. To add that rounds, at a third of the cost of `round()`. */
const NO_FRACTION = 2 ** 52;

function decimalUnits({ qualified }: ColumnPlan): Units {
  // The mask makes an integer of it, and wraps a value that is too large, which so fails the test.
  const ofRow = `(((${qualified} * 1e4 + ${NO_FRACTION + MOST_UNITS}) & ${2 * MOST_UNITS - 1}) - ${MOST_UNITS})`;
  return { scale: 4, ofRow, isMisfit: `${ofRow} / 1e4 <> ${qualified}`, sums: [{ cell: `sum(${ofRow})`, weight: 1n }] };
}

function bigintUnits({ qualified, field }: ColumnPlan): Units {
  const ofRow = `cast(${qualified} as integer)`;
  const isDigits = typeOf(field.column).is === "digits";
  return {
    scale: 0,
    ofRow,
    isMisfit: isDigits ? `length(${qualified}) > 18` : `${ofRow} <> ${qualified}`,
    sums: [
      { cell: `sum(${ofRow} >> 32)`, weight: 2n ** 32n },
      { cell: `sum(${ofRow} & ${2 ** 32 - 1})`, weight: 1n },
    ],
  };
}

/** A list of misfits that is longer than `mostBytes` is cut just past them, where the read's budget refuses it. */
export function totalOf(column: ColumnPlan, subject: string, mostBytes: number): Total {
  switch (amountOf(column.field)) {
    case "decimal":
      return exactTotal(column, decimalUnits(column), subject, mostBytes);
    case "bigint":
      return exactTotal(column, bigintUnits(column), subject, mostBytes);
    default: {
      const sum = `sum(${column.qualified})`;
      return {
        cells: [{ cell: sum, canGrow: false }],
        read: ([value]) => (value === null ? null : String(value)),
        ranks: { sum, avg: `avg(${column.qualified})` },
      };
    }
  }
}

function exactTotal({ qualified }: ColumnPlan, units: Units, subject: string, mostBytes: number): Total {
  const { scale, ofRow, isMisfit, sums } = units;
  // Nineteen digits name one float. Anything else goes in hex, so that no text can pass for a separator.
  const value = `iif(typeof(${qualified}) = 'real', printf('%!.18e', ${qualified}), '#' || hex(${qualified}))`;
  const list = `group_concat(${ofRow} || ' ' || ${value}) filter (where ${isMisfit})`;
  const misfits: Cell = { cell: `substr(${list}, 1, ${mostBytes + 1})`, canGrow: true };

  // An integer that overflows here becomes a float, and so does a rank with misfits in it.
  const allUnits = sums.map(({ cell, weight }) => `${cell} * ${weight}`).join(" + ");
  const correction = `sum(${qualified} * 1e${scale} - ${ofRow}) filter (where ${isMisfit})`;
  const rank = `(${allUnits} + coalesce(${correction}, 0))`;

  return {
    cells: [misfits, ...sums.map(({ cell }) => ({ cell, canGrow: false }))],
    read([listed, ...values]) {
      if (values[0] === null) return null;
      const added = sums.reduce((all, { weight }, at) => all + BigInt(values[at] as number | bigint) * weight, 0n);
      const sum = withMisfits({ units: added, scale }, String(listed ?? ""), subject);
      return formatDecimal(withoutTrailingZeros(sum));
    },
    ranks: { sum: rank, avg: `(${rank} * 1.0 / count(${qualified}))` },
  };
}

function withMisfits({ units, scale }: Decimal, list: string, subject: string): Decimal {
  let unitsOfFits = units;
  let misfits: Decimal = { units: 0n, scale };
  for (const [, counted = "", listed = ""] of list.matchAll(/([^ ,]+) ([^,]+)/g)) {
    const shown = listed.startsWith("#") ? Buffer.from(listed.slice(1), "hex").toString() : Number(listed);
    const value = parseDecimal(shown);
    if (!value) throw cannotAdd(subject, "one of its values is no finite number. Leave that row out with a filter.");
    unitsOfFits -= BigInt(counted);
    misfits = addDecimals(misfits, value);
  }
  return addDecimals({ units: unitsOfFits, scale }, misfits);
}

/** The result of `min` and `max` has no collation of its own. */
export function extremeOf(op: "min" | "max", { value, field }: ColumnPlan): string {
  return `${op}(${value})${field.description.comparedAs === "nocase" ? " collate nocase" : ""}`;
}

/** What a failed aggregate of this entity should throw. */
export function explainOverflow(error: unknown, entityName: string): unknown {
  if (!findCause(error, ({ message }) => message.includes("integer overflow"))) return error;
  const reason = "the sum is past the 64 bits of SQLite's integers. Add up fewer rows at once.";
  return cannotAdd(`A field of ${entityName}`, reason);
}
