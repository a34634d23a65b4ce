// biome-ignore-all lint/suspicious/noArrayIndexKey: the parts of one value have no state, and only their places tell them apart
import { Fragment, type ReactElement } from "react";
import type { Difference } from "../observers/resolver/differences.js";
import { FOLD, folded } from "../observers/resolver/folding.js";
import { formatValue, type Words } from "../observers/resolver/text.js";

export function Folded({
  parts,
  text,
}: {
  readonly parts: readonly (string | typeof FOLD)[];
  readonly text: Words;
}): ReactElement {
  const fold = (at: number): ReactElement => (
    <span key={at} data-fold="" role="img" aria-label={text.folded} title={text.folded}>
      […]
    </span>
  );
  return <>{parts.map((part, at) => (part === FOLD ? fold(at) : part))}</>;
}

interface Props {
  readonly difference: Difference;
  readonly isFolded: boolean;
  /** Leaves out the removed words, so that a text reads as it will be saved. */
  readonly isResult: boolean;
  readonly text: Words;
}

/** A text with its added and removed words marked, or the paths at which an object has changed. */
export function Marked({ difference, isFolded, isResult, text }: Props): ReactElement {
  const removed = (words: string): ReactElement => <del title={text.removed}>{words}</del>;
  const added = (words: string): ReactElement => <ins title={text.added}>{words}</ins>;
  if (difference.kind === "json") {
    const lines = difference.paths.map(({ path, from, to }, at) => (
      <Fragment key={at}>
        {at > 0 && <br />}
        <code>{path.join(".")}</code> {from !== undefined && removed(formatValue(from, text))}{" "}
        {to !== undefined && added(formatValue(to, text))}
      </Fragment>
    ));
    return <>{lines}</>;
  }
  const last = difference.pieces.length - 1;
  const pieces = difference.pieces.map(({ kind, text: words }, at) => (
    <Fragment key={at}>
      {kind === "added" && added(words)}
      {kind === "removed" && !isResult && removed(words)}
      {kind === "kept" && <Folded parts={isFolded ? folded(words, at === 0, at === last) : [words]} text={text} />}
    </Fragment>
  ));
  return <>{pieces}</>;
}
