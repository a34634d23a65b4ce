/**
 * Calls `make` once for each subject. A list of fields to read is worth that: a table's plan keeps its readers by the
 * list's identity, and builds a new one for each new list.
 */
export function memoize<Subject extends object, T>(make: (subject: Subject) => T): (subject: Subject) => T {
  const made = new WeakMap<Subject, T>();
  return (subject) => {
    if (!made.has(subject)) made.set(subject, make(subject));
    return made.get(subject) as T;
  };
}
