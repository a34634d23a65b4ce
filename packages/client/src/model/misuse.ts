import { IfmatchError } from "#protocol";

export function misuse(message: string): IfmatchError {
  return new IfmatchError("USAGE", message);
}
