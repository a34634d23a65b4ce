import type { Issue } from "#protocol";
import type { DatabaseError } from "./driver.js";
import type { Violation } from "./store.js";

// A trigger's own words can quote any value, so no violation or issue has them as its message. They are kept beside it.

const raised = new WeakMap<Violation | Issue, DatabaseError>();

export const raisedFor = (subject: Violation | Issue): DatabaseError | undefined => raised.get(subject);

export function withRaised<T extends Violation | Issue>(subject: T, error: DatabaseError | undefined): T {
  if (error) raised.set(subject, error);
  return subject;
}
