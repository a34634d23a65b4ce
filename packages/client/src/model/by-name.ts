export function byName<T>(names: readonly string[] | undefined, make: (name: string) => T): Record<string, T> {
  return Object.fromEntries((names ?? []).map((name) => [name, make(name)]));
}
