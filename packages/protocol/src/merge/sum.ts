/** `units / 10 ** scale` */
interface Decimal {
  readonly units: bigint;
  readonly scale: number;
}

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i;
/** Arithmetic on more digits than this would be slow. */
const MAX_LENGTH = 2000;

function parse(value: unknown): Decimal | undefined {
  const text = ["number", "bigint", "string"].includes(typeof value) ? String(value) : "";
  const match = text.length <= MAX_LENGTH && DECIMAL.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = "", exponent = 0] = match;
  return { units: BigInt(`${sign}${whole}${fraction}`), scale: fraction.length - Number(exponent) };
}

function format({ units, scale }: Decimal): string {
  const digits = String(units < 0n ? -units : units).padStart(scale + 1, "0");
  const point = digits.length - scale;
  return `${units < 0n ? "-" : ""}${digits.slice(0, point)}${scale > 0 ? "." : ""}${digits.slice(point)}`;
}

/** Theirs + (mine - original). It counts in decimal digits, so that 0.1 and 0.2 make 0.3. */
export function mergeSum(original: unknown, mine: unknown, theirs: unknown): unknown {
  const [from, to, stored] = [original, mine, theirs].map(parse);
  if (!from || !to || !stored) return undefined;
  const scale = Math.max(0, from.scale, to.scale, stored.scale);
  const scaled = (each: Decimal): bigint => each.units * 10n ** BigInt(scale - each.scale);
  const sum = format({ units: scaled(stored) + scaled(to) - scaled(from), scale });
  if (typeof theirs === "string") return sum;
  if (typeof theirs === "bigint") return scale === 0 ? BigInt(sum) : undefined;
  const number = Number(sum);
  const isRounded = [original, mine, theirs].every(Number.isSafeInteger) && !Number.isSafeInteger(number);
  return Number.isFinite(number) && !isRounded ? number : undefined;
}
