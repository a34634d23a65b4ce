import type { Reading, Spelling } from "./spelling.js";

const bitsOf = (number: number, length: number): string => number.toString(2).padStart(length, "0");

function bitsOfVersion4(text: string): string | undefined {
  const bytes = /^(\d{1,3}\.){3}\d{1,3}$/.test(text) ? text.split(".").map(Number) : [];
  return bytes.length > 0 && bytes.every((byte) => byte < 256)
    ? bytes.map((byte) => bitsOf(byte, 8)).join("")
    : undefined;
}

function bitsOfVersion6(text: string): string | undefined {
  const bitsOfGroup = (group: string): string =>
    /^[\da-f]{1,4}$/i.test(group)
      ? bitsOf(Number.parseInt(group, 16), 16)
      : (text.endsWith(group) && bitsOfVersion4(group)) || "?";
  const bitsOfGroups = (groups: string): string => (groups === "" ? "" : groups.split(":").map(bitsOfGroup).join(""));
  const [head = "", tail, more] = text.split("::").map(bitsOfGroups);
  const bits = tail === undefined ? head : `${head}${"0".repeat(16)}`.padEnd(128 - tail.length, "0") + tail;
  return more === undefined && /^[01]{128}$/.test(bits) ? bits : undefined;
}

/** Addresses sort by their version, then by their network, with a wider one first, and then by their host. */
function readAddress(spelled: string, isNetwork: boolean): Reading | undefined {
  const [, address = "", mask] = /^([^/]+)(?:\/(0|[1-9]\d*))?$/.exec(spelled) ?? [];
  const bits = bitsOfVersion4(address) ?? bitsOfVersion6(address);
  const length = Number(mask ?? bits?.length);
  if (!bits || length > bits.length || (isNetwork && bits.includes("1", length))) return undefined;
  return { rank: `${bits.length === 32 ? 4 : 6}${bits.slice(0, length)}/${bits}`, spelled };
}

/** A host's address, with or without its network's mask. */
export const inetSpelling: Spelling = {
  expected: 'an IP address, such as "192.0.2.1"',
  read: (text) => readAddress(text, false),
};

/** A network's address, which has no bit set beyond its mask. */
export const cidrSpelling: Spelling = {
  expected: 'a network, such as "192.0.2.0/24"',
  read: (text) => readAddress(text, true),
};

function readMac(digits: string, bytes: number): Reading | undefined {
  if (digits.length !== 2 * bytes || /[^\da-f]/.test(digits)) return undefined;
  const stored = digits.replace(/..(?=.)/g, "$&:");
  return { rank: digits, spelled: stored, stored };
}

const digitsOf = (text: string): string => text.trim().toLowerCase().replace(/[-:.]/g, "");

/** Six bytes, in either case and with any of the usual separators. */
export const macaddrSpelling: Spelling = {
  expected: 'a MAC address, such as "08:00:2b:01:02:03"',
  read: (text) => readMac(digitsOf(text), 6),
};

/** An address of six bytes gets two more in its middle. */
export const macaddr8Spelling: Spelling = {
  expected: 'a MAC address, such as "08:00:2b:01:02:03:04:05"',
  read: (text) => readMac(digitsOf(text).replace(/^(.{6})(.{6})$/, "$1fffe$2"), 8),
};
