import { IfmatchError } from "#protocol";

export function randomHex(bytes: number): string {
  // Math.random will not do: a changeset whose id repeats another's gets that one's answer, and is never applied.
  if (!globalThis.crypto?.getRandomValues) {
    throw new IfmatchError(
      "SETUP",
      'ifmatch needs crypto.getRandomValues. On React Native, install "react-native-get-random-values" and import it first.',
    );
  }
  return Array.from(crypto.getRandomValues(new Uint8Array(bytes)), (byte) => byte.toString(16).padStart(2, "0")).join(
    "",
  );
}

/** `crypto.randomUUID` is missing from pages that are served over plain HTTP. */
export const newId = (): string => randomHex(16);
