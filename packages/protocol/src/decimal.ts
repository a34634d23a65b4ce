/** `units / 10 ** scale` */
export interface Decimal {
  readonly units: bigint;
  readonly scale: number;
}

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i;
/** Arithmetic on more digits than this would be slow. */
const MAX_LENGTH = 2000;

/** Reads a number, a bigint or the text of either. Undefined for anything that is no finite number. */
export function parseDecimal(value: unknown): Decimal | undefined {
  const text = ["number", "bigint", "string"].includes(typeof value) ? String(value) : "";
  const match = text.length <= MAX_LENGTH && DECIMAL.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = "", exponent = 0] = match;
  return { units: BigInt(`${sign}${whole}${fraction}`), scale: fraction.length - Number(exponent) };
}

/** The scale must not be negative. */
export function formatDecimal({ units, scale }: Decimal): string {
  const digits = String(units < 0n ? -units : units).padStart(scale + 1, "0");
  const point = digits.length - scale;
  return `${units < 0n ? "-" : ""}${digits.slice(0, point)}${scale > 0 ? "." : ""}${digits.slice(point)}`;
}

/** The sum has as many places as the longer of the two. */
export function addDecimals(one: Decimal, other: Decimal): Decimal {
  const scale = Math.max(0, one.scale, other.scale);
  const scaled = (each: Decimal): bigint => each.units * 10n ** BigInt(scale - each.scale);
  return { units: scaled(one) + scaled(other), scale };
}

export function withoutTrailingZeros({ units, scale }: Decimal): Decimal {
  for (; scale > 0 && units % 10n === 0n; scale--) units /= 10n;
  return { units, scale };
}

/** The quotient by a count, to `places` more decimal places than the dividend needs. A half is rounded away from zero. */
export function divideDecimal(dividend: Decimal, count: number, places: number): Decimal {
  const { units, scale } = withoutTrailingZeros(addDecimals(dividend, { units: 0n, scale: 0 }));
  const divisor = BigInt(count);
  const half = units < 0n ? -divisor : divisor;
  const quotient = (2n * units * 10n ** BigInt(places) + half) / (2n * divisor);
  return withoutTrailingZeros({ units: quotient, scale: scale + places });
}
