export function randomHex(bytes: number): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(bytes)), (byte) => byte.toString(16).padStart(2, "0")).join(
    "",
  );
}

/** `crypto.randomUUID` is missing from pages that are served over plain HTTP. */
export const newId = (): string => randomHex(16);
