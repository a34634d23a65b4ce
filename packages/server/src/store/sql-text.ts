// What a piece of the application's SQL may depend on, judged from its text.

/** Whether SQL names something. It errs towards yes, which only costs work. */
export function mentions(sql: string, name: string): boolean {
  const escaped = name.replaceAll('"', '""').replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return new RegExp(`(?<![\\w$])${escaped}(?![\\w$])`, "i").test(sql);
}

export const hasSubquery = (sql: string): boolean => /\bselect\b[\s\S]*\bfrom\b/i.test(sql);

/** The argument lists of the functions that SQL calls. A function can read any table without showing it. */
export const callsIn = (sql: string): string[] =>
  [...sql.matchAll(/([\w"]+)\((?=([^)]*))/g)].flatMap(([, name = "", list = ""]) =>
    /^(and|or|not|in|any|all|exists|coalesce|cast|lower|upper)$/i.test(name) ? [] : [list],
  );

/** Whether SQL hands one of these columns, or a whole row, to a function. */
export const passesToFunction = (sql: string, columns: readonly string[]): boolean =>
  callsIn(sql).some((list) => list.includes(".*") || columns.some((name) => mentions(list, name)));
