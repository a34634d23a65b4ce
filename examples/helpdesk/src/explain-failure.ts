/** One line for a terminal. Drizzle wraps a driver's error in one that quotes the whole statement. */
export function explainFailure(error: unknown): string {
  const { cause, message, code } = error as NodeJS.ErrnoException;
  return cause instanceof Error ? explainFailure(cause) : message || code || String(error);
}
