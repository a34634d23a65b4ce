import { leaveOutIf } from "../support/leave-out.js";
import { libraryAt } from "./build-release.js";

/** Every commit that users have installed, with what it can do. A new release adds a row. */
const RELEASES = [
  {
    commit: "86e8c6bf364d11289a5204210a225e95e679e96c",
    tableFormat: 1,
    hasEveryDriver: false,
    hasLeanAnswers: false,
    hasBatches: false,
    hasSideEffects: false,
  },
  {
    commit: "7e6dbcd2ba3fa3b9302f34261aa67eead552ecde",
    tableFormat: 2,
    hasEveryDriver: true,
    hasLeanAnswers: true,
    hasBatches: true,
    hasSideEffects: true,
  },
];

const lackOf = (name: string): string =>
  `This copy lacks commit ${name}, which test/formats runs. Get it with "git fetch --unshallow".`;

async function load(release: (typeof RELEASES)[number]) {
  const name = release.commit.slice(0, 7);
  const library = await libraryAt(release.commit);
  if (!library && process.env.CI) throw new Error(lackOf(name));
  return { ...release, ...library, name, isMissing: !library };
}

export const releases = await Promise.all(RELEASES.map(load));

/** Leaves a test out of a shallow clone. In CI, such a clone has failed before this. */
export function needsRelease({ name, isMissing = false }: { name: string; isMissing?: boolean }): void {
  leaveOutIf(isMissing, lackOf(name));
}
