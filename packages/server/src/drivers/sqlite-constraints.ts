import type { DatabaseError } from "../store/driver.js";

const CONSTRAINTS: Readonly<Record<string, string>> = {
  UNIQUE: "UNIQUE",
  "NOT NULL": "NOTNULL",
  CHECK: "CHECK",
  "FOREIGN KEY": "FOREIGNKEY",
};

/** A server may give only the primary code. The message then tells which constraint it was. */
export function withConstraintKind(report: DatabaseError): DatabaseError {
  const { code, message } = report;
  if (code !== "SQLITE_CONSTRAINT") return report;
  return { code: `${code}_${CONSTRAINTS[message.split(" constraint failed")[0] as string] ?? "TRIGGER"}`, message };
}
