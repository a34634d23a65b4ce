import { type ReactElement, type ReactNode, useId, useRef, useState } from "react";
import type { Resolution } from "#protocol";
import type { Conflict, ResolutionOrRestore } from "../edit/conflict.js";
import type { AnyConflict, FieldName } from "../observers/resolver/fields.js";
import { offersFor, toldAs } from "../observers/resolver/offers.js";
import { type ConflictResolverText, defaultTitle, humanize, withDefaults } from "../observers/resolver/text.js";
import { type ChildSetOptions, ConflictChildren } from "./conflict-children.js";
import { ConflictTable } from "./conflict-table.js";
import { drawingOf } from "./resolver-drawing.js";
import { useConflictResolver } from "./use-conflict-resolver.js";

type Part =
  | "root"
  | "title"
  | "summary"
  | "byline"
  | "table"
  | "overlap"
  | "merged"
  | "children"
  | "child"
  | "toggle"
  | "hint"
  | "error"
  | "actions"
  | "button";

/** What `ConflictResolver` shows, and how. Only `conflict` is required. */
export interface ConflictResolverProps<C extends AnyConflict = Conflict> {
  /** The open conflict to show, as `useConflicts` gives it. */
  readonly conflict: C;
  /** The heading. Default: the set's name and the row's key. */
  readonly title?: ReactNode;
  /** The heading's element, from `h1` to `h6`. Default 2. */
  readonly headingLevel?: 1 | 2 | 3 | 4 | 5 | 6 | undefined;
  /** Fields to leave out, such as the version. One that either side changed is shown all the same. */
  readonly hiddenFields?: readonly FieldName<C>[] | undefined;
  /** What to call each field. Default: its name, as words. */
  readonly labels?: { readonly [F in FieldName<C>]?: ReactNode } | undefined;
  /** Who made the other change, and when. The `fields` that these come from are left out of the table. */
  readonly otherChange?:
    | {
        /** Who saved the other change, as it should be shown. */
        readonly by?: ReactNode;
        /** When it was saved, as it should be shown. */
        readonly at?: ReactNode;
        /** The fields that `by` and `at` come from, which the table then leaves out. */
        readonly fields?: readonly FieldName<C>[] | undefined;
      }
    | undefined;
  /** Draws a value, which is then not marked, combined or typed by hand. Undefined leaves it to the default. */
  readonly renderValue?: ((value: unknown, field: FieldName<C>) => ReactNode) | undefined;
  /** For a document, by the name of each child set: how its rows are shown. */
  readonly childSets?: Readonly<Record<string, ChildSetOptions | undefined>> | undefined;
  /** Replaces any of the English words. */
  readonly text?: Partial<ConflictResolverText> | undefined;
  /** Classes for its parts, beside the `ifmatch-resolver` and `ifmatch-resolver-<part>` that they always have. */
  readonly classNames?: { readonly [P in Part]?: string | undefined } | undefined;
  /**
   * Called after the user has resolved the conflict. That sends nothing, so submit here, unless background sync is
   * running. After a restore it is told `"Merge"`.
   */
  readonly onResolved?: ((resolution: Resolution) => void) | undefined;
  /** More controls, placed after the buttons. */
  readonly children?: ReactNode;
}

const LEVEL_BELOW = { 1: 2, 2: 3, 3: 4, 4: 5, 5: 6, 6: 6 } as const;

function summaryOf({
  kind,
  isDependency,
  newChild,
  store,
}: AnyConflict): AnyConflict["kind"] | "dependency" | "newChild" {
  if (isDependency) return "dependency";
  return newChild && store ? "newChild" : kind;
}

/**
 * Shows a conflict as original, mine and theirs, and offers each resolution that can succeed. A document is one card,
 * with the children that each side added, changed and removed. For its styles, import `ifmatch/react/resolver.css`.
 *
 * @example
 * function Conflicts() {
 *   const [conflict] = useConflicts(desk);
 *   const sendAgain = () => desk.conflicts.length === 0 && desk.submit().catch(console.error);
 *   return conflict && <ConflictResolver conflict={conflict} hiddenFields={["version"]} onResolved={sendAgain} />;
 * }
 */
export function ConflictResolver<C extends AnyConflict>(props: ConflictResolverProps<C>): ReactElement {
  const { conflict, title, headingLevel = 2, hiddenFields = [], labels, renderValue, classNames, otherChange } = props;
  const { fields, children, isDecided, error, choose, resolve } = useConflictResolver(conflict);
  const [showsAll, setShowsAll] = useState(false);
  const [showsWhole, setShowsWhole] = useState(false);
  const root = useRef<HTMLElement>(null);
  const id = useId();

  const text = withDefaults(props.text);
  const offers = offersFor(conflict, text);
  const isOffered = (wanted: ResolutionOrRestore): boolean => offers.some(({ resolution }) => resolution === wanted);
  const needsChoices = isOffered("Merge") && !isDecided;
  const hasChildChoices = children.some(({ child }) => child.isContested || child.overlap.length > 0);
  const overlapping = children.filter(({ child }) => child.overlap.length > 0);
  const hasOwnValue =
    isOffered("Merge") && [{ fields }, ...overlapping].some((row) => row.fields.some(({ choice }) => choice === "own"));
  const replacesTheirs = isOffered("ClientWins") && !conflict.isDependency && !!conflict.current && !!conflict.store;
  const known = fields.filter(
    ({ name, changedBy, isOverlap }) =>
      isOverlap || (!otherChange?.fields?.includes(name) && (changedBy || !hiddenFields.includes(name))),
  );
  const shown = known.filter(({ changedBy }) => changedBy || showsAll);
  const Heading = `h${headingLevel}` as const;

  const classOf = (part: Part): string =>
    `ifmatch-resolver${part === "root" ? "" : `-${part}`} ${classNames?.[part] ?? ""}`.trim();
  const drawing = drawingOf(conflict, renderValue, text, showsWhole);
  // By resolution, what its button does, or why it has to wait.
  const hints: Partial<Record<ResolutionOrRestore, string | false>> = {
    Merge:
      isOffered("Merge") && (hasChildChoices ? text.undecidedChildren : conflict.overlap.length > 0 && text.undecided),
    ClientWins: replacesTheirs && text.keepMineHint,
    StoreWins: !!conflict.children && isOffered("Merge") && conflict.kind === "update-update" && text.takeTheirsHint,
    Restore: isOffered("Restore") && text.restoreHint,
  };
  const act = (resolution: ResolutionOrRestore): void => {
    const focus = (selector: string): void => root.current?.querySelector<HTMLElement>(selector)?.focus();
    if (resolution === "Merge" && needsChoices) focus('[data-overlap="undecided"] input, [aria-invalid]');
    else if (resolution !== "Merge" && hasOwnValue) focus("[data-own]");
    else if (resolve(resolution)) props.onResolved?.(toldAs(resolution));
  };

  return (
    <section
      ref={root}
      className={classOf("root")}
      data-kind={conflict.kind}
      aria-labelledby={`${id}-title`}
      aria-describedby={`${id}-summary`}
    >
      <Heading id={`${id}-title`} className={classOf("title")}>
        {title ?? defaultTitle(conflict, text)}
      </Heading>
      <p id={`${id}-summary`} className={classOf("summary")}>
        {text[summaryOf(conflict)]}
      </p>
      {(otherChange?.by || otherChange?.at) && (
        <p className={classOf("byline")}>
          {text.otherChange} {otherChange.by && <strong>{otherChange.by}</strong>}
          {otherChange.by && otherChange.at && " · "}
          {otherChange.at}
        </p>
      )}
      {shown.length > 0 && (
        <ConflictTable
          id={id}
          fields={shown}
          text={text}
          classOf={classOf}
          label={(name) => labels?.[name as FieldName<C>] ?? humanize(name)}
          show={drawing.show}
          isFreeForm={drawing.isByDefault}
          choose={isOffered("Merge") ? choose : undefined}
        />
      )}
      {shown.some(drawing.folds) && (
        <label className={classOf("toggle")}>
          <input type="checkbox" checked={showsWhole} onChange={({ target }) => setShowsWhole(target.checked)} />
          {text.showWhole}
        </label>
      )}
      {known.some(({ changedBy }) => !changedBy) && (
        <label className={classOf("toggle")}>
          <input type="checkbox" checked={showsAll} onChange={({ target }) => setShowsAll(target.checked)} />
          {text.showUnchanged}
        </label>
      )}
      <ConflictChildren
        all={children}
        sets={props.childSets ?? {}}
        text={text}
        classOf={classOf}
        headingLevel={LEVEL_BELOW[headingLevel]}
        canMerge={isOffered("Merge")}
      />
      {conflict.isPartial && <p className={classOf("hint")}>{text.partial}</p>}
      {hasOwnValue && (
        <p id={`${id}-own`} className={classOf("hint")}>
          {text.ownHint}
        </p>
      )}
      {offers.map(
        ({ resolution }) =>
          (resolution === "Merge" || !hasOwnValue) &&
          hints[resolution] && (
            <p key={resolution} id={`${id}-${resolution}`} className={classOf("hint")}>
              {hints[resolution]}
            </p>
          ),
      )}
      {error && (
        <p role="alert" className={classOf("error")}>
          {error.message}
        </p>
      )}
      <div className={classOf("actions")}>
        {offers.map(({ resolution, label }) => {
          const isWaiting = resolution === "Merge" ? needsChoices : hasOwnValue;
          const hasHint = isWaiting || (resolution !== "Merge" && !!hints[resolution]);
          const hint = isWaiting && resolution !== "Merge" ? "own" : resolution;
          return (
            // Not `disabled`, which would hide the button from the keyboard, and its reason with it.
            <button
              key={resolution}
              type="button"
              className={classOf("button")}
              data-resolution={resolution}
              aria-disabled={isWaiting || undefined}
              aria-describedby={hasHint ? `${id}-${hint}` : undefined}
              onClick={() => act(resolution)}
            >
              {label}
            </button>
          );
        })}
        {props.children}
      </div>
    </section>
  );
}
