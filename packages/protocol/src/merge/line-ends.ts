/** The three texts of a merge. */
export interface Versions {
  readonly original: string;
  readonly mine: string;
  readonly theirs: string;
}

type MergeLines = (versions: Versions) => string | undefined;

const LINE_END = /\r\n?|\n/g;

export const eachVersion = ({ original, mine, theirs }: Versions, change: (text: string) => string): Versions => ({
  original: change(original),
  mine: change(mine),
  theirs: change(theirs),
});

/** The one side's value if the other has left it. Undefined if each has changed it in its own way. */
export function eitherChange<T>(original: T, mine: T, theirs: T): T | undefined {
  if (original === mine) return theirs;
  return original === theirs || mine === theirs ? mine : undefined;
}

const endsIn = (text: string): string[] => [...new Set(text.match(LINE_END))];

/**
 * Keeps line ends out of a merge, since a form turns them all into CRLF. `merge` is given texts whose every line ends
 * in "\n". The result has the line ends of the side that converted them.
 */
export function apartFromLineEnds(versions: Versions, merge: MergeLines): string | undefined {
  const endingIn = (end: string): string | undefined => {
    const plain = eachVersion(versions, (text) => text.replace(LINE_END, "\n"));
    return apartFromLastEnd(plain, merge)?.replaceAll("\n", end);
  };
  if (!Object.values(versions).some((text) => text.includes("\r"))) return apartFromLastEnd(versions, merge);
  const before = endsIn(versions.original);
  const sides = [endsIn(versions.theirs), endsIn(versions.mine)].sort();
  const converted = sides.find((ends) => ends.length === 1 && ends.join() !== before.join());
  const [end = "\n"] = converted ?? before;
  const staysMixed = !converted && sides.some((ends) => ends.length > 1);
  // Mixed ends are kept as they are, unless they are all that stands in the way.
  return (staysMixed ? apartFromLastEnd(versions, merge) : undefined) ?? endingIn(end);
}

/** Without this, to add a line after the last would be to edit the last. */
function apartFromLastEnd(versions: Versions, merge: MergeLines): string | undefined {
  const isOpen = (text: string): boolean => text !== "" && !text.endsWith("\n");
  const merged = merge(eachVersion(versions, (text) => (isOpen(text) ? `${text}\n` : text)));
  const staysOpen = eitherChange(isOpen(versions.original), isOpen(versions.mine), isOpen(versions.theirs));
  return staysOpen ? merged?.slice(0, -1) : merged;
}
