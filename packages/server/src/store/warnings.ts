/** A weakness that many tables or triggers of one database can have. */
interface SharedWarning {
  /** Warnings of one kind are given as one. */
  readonly kind: string;
  /** The object that has the weakness, as it is listed after the first of its kind. */
  readonly subject: string;
  /** The cause and the remedy, said of this subject. */
  readonly message: string;
}

/** What a start has found. Plain text is for what a database can have only once, such as a setting. */
export type Warning = SharedWarning | string;

/** One message for each kind: that of its first subject, and then the names of all the others. */
export function groupWarnings(warnings: readonly Warning[]): string[] {
  const kinds = new Map<string, { readonly message: string; readonly subjects: Set<string> }>();
  for (const warning of warnings) {
    const { kind, subject, message } =
      typeof warning === "string" ? { kind: warning, subject: "", message: warning } : warning;
    const group = kinds.get(kind) ?? { message, subjects: new Set() };
    group.subjects.add(subject);
    kinds.set(kind, group);
  }
  return [...kinds.values()].map(({ message, subjects: [, ...others] }) =>
    others.length > 0 ? `${message} The same goes for ${others.join(", ")}.` : message,
  );
}
