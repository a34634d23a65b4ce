import { builtInClassOf, isBytes } from "#protocol";
import type { Cells } from "../store/driver.js";

/** Cells as the dialect expects them: a bigint only where a number cannot hold it, and bytes as a Buffer. */
export const narrow = (cells: ArrayLike<unknown>): Cells => Array.from(cells, narrowCell);

function narrowCell(cell: unknown): unknown {
  if (typeof cell === "bigint") return Number.isSafeInteger(Number(cell)) ? Number(cell) : cell;
  if (typeof cell !== "object" || cell === null) return cell;
  if (builtInClassOf(cell) === "ArrayBuffer") return Buffer.from(cell as ArrayBuffer);
  return isBytes(cell) ? Buffer.from(cell.buffer, cell.byteOffset, cell.byteLength) : cell;
}
