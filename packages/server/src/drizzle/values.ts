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

const leavesJsonToCodec = (column: Column): boolean => /^jsonb?$/.test((column as { codec?: string }).codec ?? "");

function jsonText(value: unknown, dimensions = 0): unknown {
  if (dimensions === 0) return JSON.stringify(value);
  return (value as unknown[]).map((item) => (item === null ? null : jsonText(item, dimensions - 1)));
}

/** Stands for a driver's codecs when a fragment is rendered, and leaves values that any driver can bind. */
export const PARAMETER_CODECS: { codecsOf(column: Column): object } = {
  codecsOf: (column: Column): object => (leavesJsonToCodec(column) ? { normalizeParam: jsonText } : {}),
};

/** Turns a value into one that any driver can bind. */
export function cellWriter(column: Column): Convert {
  return leavesJsonToCodec(column)
    ? (value) => JSON.stringify(column.mapToDriverValue(value))
    : (value) => column.mapToDriverValue(value);
}
