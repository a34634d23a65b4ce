import type { ReactNode } from "react";
import { isWorthMarking } from "../observers/resolver/differences.js";
import type { AnyConflict, ConflictField } from "../observers/resolver/fields.js";
import { foldedOriginal, hasFold } from "../observers/resolver/folding.js";
import { formatValue, type Words } from "../observers/resolver/text.js";
import type { Column, Shown } from "./conflict-table.js";
import { Folded, Marked } from "./resolver-value.js";

export type RenderValue = (value: unknown, field: string) => ReactNode;

/** How the values of one row are drawn. */
export interface Drawing {
  show(field: ConflictField, column: Column | "both"): Shown;
  /** The application's `renderValue` leaves this field alone. */
  isByDefault(field: ConflictField): boolean;
  /** Some of the field's text is folded away, unless whole texts are shown. */
  folds(field: ConflictField): boolean;
}

const plain = (content: ReactNode): Shown => ({ content, isMarked: false });

export function drawingOf(
  { current, store }: Pick<AnyConflict, "current" | "store">,
  renderValue: RenderValue | undefined,
  text: Words,
  showsWhole: boolean,
): Drawing {
  const isByDefault = ({ name, mine, theirs }: ConflictField): boolean =>
    renderValue?.(mine ?? theirs ?? null, name) === undefined;
  const show = (field: ConflictField, column: Column | "both"): Shown => {
    const value = field[column];
    const row = { original: true, both: true, mine: current, theirs: store }[column];
    if (value === undefined) return plain(row ? text.absent : text.deleted);
    const drawn = renderValue?.(value, field.name);
    if (drawn !== undefined) return plain(drawn);
    const difference = column === "original" ? null : field.differences[column];
    if (isWorthMarking(difference))
      return {
        content: <Marked difference={difference} isFolded={!showsWhole} isResult={column === "both"} text={text} />,
        isMarked: true,
      };
    const differences = [field.differences.mine, field.differences.theirs];
    if (typeof value === "string" && value === field.original && !showsWhole && differences.some(hasFold))
      return plain(<Folded parts={foldedOriginal(value, differences)} text={text} />);
    return plain(formatValue(value, text));
  };
  const folds = (field: ConflictField): boolean => Object.values(field.differences).some(hasFold) && isByDefault(field);
  return { show, isByDefault, folds };
}
