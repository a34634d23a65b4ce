import { literal, quote } from "../../drizzle/fragments.js";

// An image is a row as JSON with each column as text, which every type can be turned into and read back from.

const namesOf = (columns: readonly string[]): string => `array[${columns.map(literal).join(", ")}]`;

export const imageOf = (row: string, columns: readonly string[]): string =>
  `jsonb_object(${namesOf(columns)}, array[${columns.map((name) => `${row}.${quote(name)}::text`).join(", ")}])`;

/** An image with whichever of the columns a row still has, each as its type gives it. Null if it has none. */
export const looseImageOf = (row: string, columns: readonly string[]): string =>
  `(select jsonb_object_agg(key, value) from jsonb_each(to_jsonb(${row})) where key = any(${namesOf(columns)}))`;

/** The variables that `takeImages` sets. Each stays null if the write has no such row. */
export const IMAGES = '"$old" jsonb; "$new" jsonb;';

/** PL/pgSQL that takes images of a trigger's rows, with these columns. */
export function takeImages(rows: readonly (readonly ["old" | "new", readonly string[]])[]): string {
  const asText = rows.map(
    ([row, columns]) =>
      `if tg_op <> '${row === "old" ? "INSERT" : "DELETE"}' then "$${row}" := ${imageOf(row, columns)}; end if;`,
  );
  const asJson = rows.map(([row, columns]) => `"$${row}" := ${looseImageOf(row, columns)};`);
  return `begin
  ${asText.join("\n  ")}
exception when undefined_column or datatype_mismatch then
  -- A migration has dropped or retyped a column. The application's write must not fail for that.
  ${asJson.join("\n  ")}
end;`;
}
