import type { Column } from "drizzle-orm";

type Convert = (value: unknown) => unknown;

/** From 1.0 on, a column does only a part of converting its values. The driver's codec for its type does the rest. */
export interface DriverCodecs {
  get(column: Column, step: "normalize"): Convert | undefined;
}

/** Turns a cell into the value that Drizzle would give for it. */
export function cellReader(column: Column, codecs: DriverCodecs | undefined): Convert {
  const normalize = codecs?.get(column, "normalize");
  return normalize ? (cell) => column.mapFromDriverValue(normalize(cell)) : (cell) => column.mapFromDriverValue(cell);
}

/** Turns a value into one that any driver can bind. */
export function cellWriter(column: Column): Convert {
  const isJson = /^jsonb?$/.test((column as { codec?: string }).codec ?? "");
  return isJson ? (value) => JSON.stringify(column.mapToDriverValue(value)) : (value) => column.mapToDriverValue(value);
}
